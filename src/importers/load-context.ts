// What the readers of all formats share during one load: the files read so far, and the diagnostics. A faulty
// entry or file is reported here and left out, so that the rest still loads.
import type { Snippet, SnippetOptions } from '../typing/snippets/snippet.ts';
import { ConfigError, type Explanation, explanationOf } from '../config/error.ts';
import path from 'node:path';
import { expandVariables, fillKnownFolder } from '../base/paths.ts';
import { LIMITS } from '../config/limits.ts';
import { decodeTextFile, readBytes } from '../config/text-file.ts';

export interface Place {
  file: string;
  /** Lines count from 1. The line is 0 where the whole file is meant. */
  line: number;
}

/** A remark about a place in a file, with its remedy. */
export interface Diagnostic extends Place, Explanation {}

export interface Diagnostics {
  /** Entries and files that were left out. */
  skipped: Diagnostic[];
  /** Entries that loaded, but probably not as they were meant. */
  warnings: Diagnostic[];
  /** How something was read that could have been read otherwise. */
  notes: Diagnostic[];
}

/** A snippet, and where it was written. */
export interface Entry extends Place {
  snippet: Snippet;
}

/** One entry cannot be used. The message says why and what to do, and the others load. */
export class InvalidEntryError extends Error {
  readonly explanation: Explanation;

  constructor(why: string | Explanation) {
    const explanation = explanationOf(why);
    super(explanation.reason);
    this.explanation = explanation;
  }
}

export const replacementTooLong = (): InvalidEntryError =>
  new InvalidEntryError(`The replacement is longer than ${LIMITS.replacementLength} characters. Shorten it.`);

/** An object parsed from a file, not yet checked. */
export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Resolves a path as written in `from`, with %NAME%, ~ and a known folder filled in and either kind of slash. */
export function resolveBeside(from: string, written: string): string {
  return path.resolve(
    path.dirname(from),
    fillKnownFolder(expandVariables(written)).replaceAll('\\', path.sep),
  );
}

function occursMoreThan(limit: number, pattern: RegExp, text: string): boolean {
  let count = 0;
  while (pattern.test(text)) if (++count > limit) return true;
  return false;
}

/** Counts lines, and those that start a hotstring or a match, before any memory is spent on them. */
function refuseOversized(text: string): void {
  if (
    occursMoreThan(LIMITS.lines, /\n/g, text) ||
    occursMoreThan(LIMITS.snippets, /^[ \t]*(?::|- )/gm, text)
  ) {
    throw new InvalidEntryError(
      `The file has more than ${LIMITS.snippets} entries or ${LIMITS.lines} lines. Remove some.`,
    );
  }
}

export interface LoadSettings {
  /** The language of text that is not Unicode, and of a workbook's numbers. */
  locale?: string | undefined;
  /** Whether the snippets are copied once, and not read in place. */
  isImport?: boolean | undefined;
  ignoreConditions?: boolean | undefined;
  /** The columns of a list's triggers and texts, from 1, where the user has chosen them. */
  columns?: readonly [trigger: number, text: number] | undefined;
}

/** How a list's columns are read, or would be at a guess. Numbers count from 1. */
export interface TableChoice {
  /** Each column's heading, or else its first cell. */
  columns: string[];
  trigger: number;
  text: number;
}

/** The state of one load of snippets, which every reader is given. */
export class LoadContext implements Diagnostics {
  readonly files = new Set<string>();
  /** The folders in which a new file would be included. */
  readonly folders = new Set<string>();
  readonly skipped: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];
  readonly notes: Diagnostic[] = [];
  readonly #options = new Map<string, SnippetOptions>();
  /** How the columns of the first list were read. */
  table: TableChoice | undefined;
  #depth = 0;

  constructor(readonly settings: LoadSettings = {}) {}

  /** What to do about a path that leads to nothing. Only an include can be removed. */
  get pathRemedy(): string {
    return this.settings.isImport ? 'Correct the path.' : 'Correct the path, or remove it.';
  }

  /** Gives one object for all equal options, without the keys that are undefined. */
  share(options: SnippetOptions): SnippetOptions {
    const key = JSON.stringify(options);
    const shared = this.#options.get(key) ?? (JSON.parse(key) as SnippetOptions);
    this.#options.set(key, shared);
    return shared;
  }

  skip({ file, line }: Place, why: string | Explanation): void {
    this.skipped.push({ file, line, ...explanationOf(why) });
  }

  warn({ file, line }: Place, reason: string): void {
    this.warnings.push({ file, line, reason });
  }

  note({ file, line }: Place, reason: string): void {
    this.notes.push({ file, line, reason });
  }

  /** What `read` gives. An entry that turns out to be unusable is reported, and gives nothing. */
  attempt<T>(place: Place, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InvalidEntryError)) throw error;
      this.skip(place, error.explanation);
      return undefined;
    }
  }

  /** The entry for the snippet that `read` gives, or none. */
  entry({ file, line }: Place, read: () => Snippet): Entry[] {
    return this.attempt({ file, line }, () => [{ file, line, snippet: read() }]) ?? [];
  }

  /** Reports a file that cannot be used at all. Any other error is thrown again. */
  refuse(file: string, error: unknown): undefined {
    if (error instanceof ConfigError) this.skip({ file, line: error.line ?? 0 }, error);
    else if (error instanceof InvalidEntryError) this.skip({ file, line: 0 }, error.explanation);
    else throw error;
  }

  /** Undefined for a file that was read before. Throws what `refuse` reports. */
  bytesOf(file: string): Buffer | undefined {
    if (this.files.has(file)) return undefined;
    // The file that the config names is the first level.
    if (this.files.size >= LIMITS.files || this.#depth + 1 >= LIMITS.depth) {
      throw new InvalidEntryError(
        `At most ${LIMITS.files} files are read, ${LIMITS.depth} deep. Merge some of them.`,
      );
    }
    this.files.add(file);
    const bytes = readBytes(file);
    if (!bytes) throw new InvalidEntryError(`The file does not exist. ${this.pathRemedy}`);
    return bytes;
  }

  /** Throws what `refuse` reports. */
  textOf(file: string, bytes: Buffer): string {
    const { text, codePage } = decodeTextFile(file, bytes, this.settings.locale);
    if (codePage) {
      this.note(
        { file, line: 0 },
        `It is not Unicode, and is read in code page ${codePage}. If letters are wrong, save it as UTF-8.`,
      );
    }
    refuseOversized(text);
    // What is copied from a chat or a README brings its code fence along.
    return /^```\w*\n/.test(text) ? text.replace(/^.*/, '').replace(/\n```\n{0,9}$/, '\n') : text;
  }

  /** Passes a file's text to `read`, unless it was read before. A file that cannot be read is reported. */
  open(file: string, read: (text: string) => void): void {
    const depth = this.#depth;
    try {
      const bytes = this.bytesOf(file);
      this.#depth++;
      if (bytes) read(this.textOf(file, bytes));
    } catch (error) {
      this.refuse(file, error);
    } finally {
      this.#depth = depth;
    }
  }
}
