import {
  type ParsedTokenInfo,
  Tokenizer,
  TokenizerError,
  TokenParser,
  TokenParserError,
  TokenType,
} from '@streamparser/json';
import { InputError, LimitError } from '../../../support/errors.js';
import { describeSize, MOST_DEPTH, MOST_PEAKS, MOST_RECORD_CHARACTERS } from '../limits.js';
import type { Parser } from '../parser.js';
import { Draft } from '../record.js';
import { describeLibraryRecord } from './library-record.js';

const LINE_FEED = 10;
/** The longest list of peaks takes six to a peak. */
const MOST_TOKENS = 10 * MOST_PEAKS;
/** Python writes NaN and Infinity, which JSON lacks. */
const NOT_A_NUMBER = /(?<=": ?)(?:NaN|-?Infinity)/g;
const BEFORE_NOT_A_NUMBER = /"(?:: ?-?[NI]?[a-z]{0,7})?$/;

/** The libraries of GNPS and MoNA: a list of records, a single one, or one to a line. Only one is in memory at a time. */
export class JsonParser implements Parser {
  private readonly file: string | undefined;
  private readonly tokenizer = new Tokenizer();
  private readonly finished: Draft[] = [];
  /** The open record. Once it has failed, its tokens are only counted. */
  private record: { readonly draft: Draft; readonly builder: TokenParser; depth: number; tokens: number } | undefined;
  private openLists = 0;
  private line = 1;
  private recordCharacters = 0;
  private held = '';

  constructor(file: string | undefined) {
    this.file = file;
    this.tokenizer.onToken = (token) => this.readToken(token);
  }

  write(text: string): void {
    const whole = this.held + text;
    this.held = BEFORE_NOT_A_NUMBER.exec(whole.slice(-12))?.[0] ?? '';
    this.recordCharacters += text.length;
    this.tokenize(
      new TextEncoder().encode(whole.slice(0, whole.length - this.held.length).replace(NOT_A_NUMBER, 'null')),
    );
    if (this.recordCharacters > MOST_RECORD_CHARACTERS) {
      throw new LimitError(`A record is longer than the limit of ${describeSize(MOST_RECORD_CHARACTERS)}`);
    }
  }

  end(fault?: string): void {
    const isOpen = this.record !== undefined || this.openLists > 0;
    const reason = fault ?? (isOpen ? 'The file ends in the middle of the JSON; is it cut short?' : undefined);
    if (reason === undefined) return;
    const draft = new Draft(this.file, this.record?.draft.source.line ?? this.line);
    draft.fail(reason, this.line);
    this.finish(draft);
  }

  take(): Draft[] {
    return this.finished.splice(0);
  }

  /** Line by line, so that each record and each fault has its line. */
  private tokenize(bytes: Uint8Array): void {
    try {
      for (let start = 0; start < bytes.length; ) {
        const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
        this.tokenizer.write(bytes.subarray(start, end));
        if (bytes[end - 1] === LINE_FEED) this.line++;
        start = end;
      }
    } catch (error) {
      if (!(error instanceof TokenizerError)) throw error;
      const cause = error.message
        .replace(/ at (?:chunk )?position.*/s, '')
        .replace('\n', '\\n')
        .toLowerCase();
      throw new InputError(`The JSON is malformed (${cause}), so the rest of the file is not read`);
    }
  }

  private readToken(parsed: ParsedTokenInfo): void {
    const { token } = parsed;
    if (!this.record && token !== TokenType.LEFT_BRACE) {
      this.readBetweenRecords(token);
      return;
    }
    this.record ??= this.openRecord();
    const { record } = this;
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) record.depth++;
    else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) record.depth--;
    if (record.depth > MOST_DEPTH) throw new LimitError(`Values are nested more than ${MOST_DEPTH} deep`);
    if (++record.tokens === MOST_TOKENS) record.draft.fail('The record has too many values; is it profile data?');
    try {
      if (record.draft.header.error === undefined) record.builder.write(parsed);
    } catch (error) {
      if (!(error instanceof TokenParserError)) throw error;
      record.draft.fail('The record is not valid JSON', this.line);
    }
    if (record.depth === 0) this.finish(record.draft);
  }

  private readBetweenRecords(token: TokenType): void {
    if (token === TokenType.LEFT_BRACKET) this.openLists++;
    else if (token === TokenType.RIGHT_BRACKET) this.openLists--;
    else if (token !== TokenType.COMMA && token !== TokenType.NULL) {
      throw new InputError('Expected a record in braces, so the rest of the file is not read');
    }
  }

  private openRecord(): NonNullable<JsonParser['record']> {
    const draft = new Draft(this.file, this.line);
    const builder = new TokenParser({ paths: ['$'] });
    builder.onValue = ({ value }) => describeLibraryRecord(draft, value);
    return { draft, builder, depth: 0, tokens: 0 };
  }

  private finish(draft: Draft): void {
    draft.standsAlone = true;
    this.finished.push(draft);
    this.record = undefined;
    this.recordCharacters = 0;
  }
}
