/** Data inside a page, which no browser runs. With no `<` in it, the user's text cannot end the element. */
export function dataElement(kind: string, data: unknown): string {
  return `<script type="application/json" class="${kind}">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>\n`;
}

export const REPORT_END = '<template id="complete"></template>\n</body>\n</html>\n';
