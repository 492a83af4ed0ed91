import { printable } from '../formats/drawing/markup.js';

/** One line on standard error. It may quote the user's text, which must not steer the terminal. */
export function say(message: string): void {
  console.error(`fragtree: ${printable(message)}`);
}
