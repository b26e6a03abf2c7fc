// The agent's log file, and what of an error may go into it.
import { EOL } from 'node:os';
import path from 'node:path';
import { createStream, type RotatingFileStream } from 'rotating-file-stream';
import { withTimeout } from '../base/concurrency.ts';
import { codeOf } from '../base/errors.ts';
import type { Config } from '../config/schema/config.ts';

export type LogLevel = Config['logLevel'];

const LEVELS: LogLevel[] = ['error', 'warn', 'info', 'debug'];
const CLOSE_PATIENCE_MS = 1000;

/** Where an error arose, without its message: on the typing side, that could quote what was typed. */
export function withoutMessage(error: unknown): string {
  if (!(error instanceof Error)) return 'unknown error';
  const frames = error.stack?.slice(error.stack.indexOf(error.message) + error.message.length) ?? '';
  const code = codeOf(error) ?? '';
  return `${error.name} ${code}${frames.match(/\n +at .*/g)?.join('') ?? ''}`;
}

/** `age` is 1 or 2 for the older files. */
const fileName = (age?: number | Date | null): string => `deskhand${typeof age === 'number' ? age : ''}.log`;

/**
 * Three files of 1 MB at most. Nothing that was typed, and no window title, may be passed to it.
 * It never fails: a full disk must not take the keyboard's agent with it.
 */
export class Log {
  readonly file: string;
  level: LogLevel = 'info';
  #stream: RotatingFileStream | undefined;

  constructor(private readonly folder: string) {
    this.file = path.join(folder, fileName());
  }

  write(level: LogLevel, text: string): void {
    if (LEVELS.indexOf(level) > LEVELS.indexOf(this.level)) return;
    this.#stream ??= this.#open();
    if (this.#stream.writable) this.#stream.write(`${new Date().toISOString()} ${level} ${text}${EOL}`);
  }

  async close(): Promise<void> {
    const stream = this.#stream;
    if (stream?.writable) await withTimeout(CLOSE_PATIENCE_MS, new Promise((resolve) => stream.end(resolve)));
  }

  /** An error ends the stream, so the next line opens another. */
  #open(): RotatingFileStream {
    const stream = createStream(fileName, { path: this.folder, size: '1M', rotate: 2 });
    return stream.on('error', () => (this.#stream = undefined));
  }
}
