import { badOption, describeValue } from '../support/check.js';
import { OptionError } from '../support/errors.js';
import { COMMANDS, type Command, KERNELS, SCHEDULES } from './commands.js';

/** A command or a group, run `times` times; `*` runs it again for as long as it deletes edges. */
export interface Term {
  readonly times: number | '*';
  readonly body: Command | Script;
}

export type Script = readonly Term[];

/** Parsing and running recurse once per level of parentheses. */
const MOST_DEPTH = 100;
/** How much of the script an error quotes on either side of the fault. */
const QUOTED_CHARACTERS = 40;

interface Token {
  /** Empty at the end of the script. */
  readonly text: string;
  readonly offset: number;
}

function isRepeat({ text }: Token): boolean {
  return text === '*' || /^\d+$/.test(text);
}

/** script := term*; term := [ "*" | count ] ( command | schedule | "(" script ")" ) */
class Parser {
  private readonly pattern = /[()*]|[^\s()*]+|$/g;

  constructor(private readonly text: string) {}

  /** The terms up to the parenthesis that closes `opening`, or without one, up to the end. */
  script(depth = 0, opening?: Token): Script {
    const terms: Term[] = [];
    for (let token = this.next(); ; token = this.next()) {
      if (token.text === (opening ? ')' : '')) return terms;
      if (token.text === ')') this.refuse(token, "')' closes no group");
      if (token.text === '' && opening) this.refuse(opening, "'(' is never closed");
      terms.push(isRepeat(token) ? this.repeated(token, depth) : { times: 1, body: this.body(token, depth) });
    }
  }

  private repeated(repeat: Token, depth: number): Term {
    const token = this.next();
    if (token.text === '' || token.text === ')' || isRepeat(token)) {
      this.refuse(repeat, `${describeValue(repeat.text)} must be followed by a command or a group`);
    }
    return { times: repeat.text === '*' ? '*' : Number(repeat.text), body: this.body(token, depth) };
  }

  private body(token: Token, depth: number): Command | Script {
    if (token.text === '(') {
      if (depth === MOST_DEPTH) this.refuse(token, `groups are nested more than ${MOST_DEPTH} deep`);
      return this.script(depth + 1, token);
    }
    const body = COMMANDS.get(token.text) ?? schedule(token.text.toLowerCase());
    if (body !== undefined) return body;
    const known = ['none', ...SCHEDULES.keys(), ...KERNELS].join(', ');
    return this.refuse(token, `unknown command ${describeValue(token.text)}`, `\nThe commands are: ${known}`);
  }

  private next(): Token {
    const match = this.pattern.exec(this.text) as RegExpExecArray;
    return { text: match[0], offset: match.index };
  }

  private refuse({ text, offset }: Token, reason: string, advice = ''): never {
    const start = Math.max(0, offset - QUOTED_CHARACTERS);
    const quote = this.text.slice(start, offset + QUOTED_CHARACTERS).replace(/[\s\p{Cc}]/gu, ' ');
    const pointer = ' '.repeat(offset - start) + '^'.repeat(Math.min(text.length, QUOTED_CHARACTERS));
    throw new OptionError(
      `Bad reduction script at character ${offset + 1}: ${reason}\n  ${quote}\n  ${pointer}${advice}`,
    );
  }
}

const parsedSchedules = new Map<string, Script>();

function schedule(name: string): Script | undefined {
  const text = SCHEDULES.get(name);
  if (text !== undefined && !parsedSchedules.has(name)) parsedSchedules.set(name, new Parser(text).script());
  return parsedSchedules.get(name);
}

/** Parses `none`, `r1`, `r2`, `r3` or any other script. Throws an OptionError that points at the faulty token. */
export function parseScript(text: string): Script {
  if (typeof text !== 'string') throw badOption('script', 'a schedule or a script', text);
  return new Parser(text).script();
}
