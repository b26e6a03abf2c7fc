// Reads and replaces the text files that the user edits, with errors that name the file and the remedy.
import { readFileSync, statSync } from 'node:fs';
import { updateAtomicSync } from '../base/atomic-write.ts';
import { codeOf } from '../base/errors.ts';
import { decodeText, lineFinder } from '../base/text.ts';
import { ConfigError } from './error.ts';
import { LIMITS } from './limits.ts';
import { isLocale } from './schema/snippet.ts';

export interface TextFile {
  /** The content, with "\n" for every line end and no byte-order mark. */
  text: string;
  lineEnd: '\n' | '\r\n';
  /** The file starts with a byte-order mark, which Windows PowerShell needs in order to read UTF-8. */
  marked: boolean;
  /** The code page in which the file was read, if it is not Unicode. */
  codePage?: number;
}

const NOT_TEXT = 'This is not text in UTF-8, UTF-16 or the code page of your language.';
const UNKNOWN_ENCODING = {
  reason: `${NOT_TEXT} Save it again as UTF-8, or set typing.locale to its language.`,
  plainReason: `${NOT_TEXT} Save it again as UTF-8, or choose its language in Settings.`,
};

/** Finds `typing.locale` in a config that is not decoded yet, since the language decides its code page. */
function declaredLocale(bytes: Buffer): string | undefined {
  const line = bytes
    .toString('latin1')
    .split('\n')
    .find((each) => /"locale"\s*:/.test(each) && !/^\s*\/\/|"date"/.test(each));
  const name = /"locale"\s*:\s*"([\w-]+)"/.exec(line ?? '')?.[1];
  return name && isLocale(name) ? name : undefined;
}

/** Reads a file within the size limit. A missing file gives undefined. */
export function readBytes(file: string): Buffer | undefined {
  let reason: string;
  try {
    const stats = statSync(file);
    if (stats.isFile() && stats.size <= LIMITS.fileBytes) return readFileSync(file);
    reason = stats.isFile()
      ? `The file is larger than ${LIMITS.fileBytes >> 20} MiB. Split it into several.`
      : 'This is not a file. Name a file.';
  } catch (error) {
    const code = codeOf(error);
    if (code === 'ENOENT') return undefined;
    reason = `The file cannot be read (${code}). Check its path and permissions.`;
  }
  throw new ConfigError(file, undefined, reason);
}

/** Reads UTF-8, UTF-16 or a Windows code page, with any line ends. A missing file gives undefined. */
export function readTextFile(file: string): TextFile | undefined {
  const bytes = readBytes(file);
  return bytes && decodeTextFile(file, bytes);
}

/** Text that is not Unicode is in the code page of `locale`, or else of the system. */
export function decodeTextFile(file: string, bytes: Buffer, locale?: string): TextFile {
  const { text, codePage, damaged } = decodeText(bytes, () => locale ?? declaredLocale(bytes));
  if (damaged || text.includes('\0')) {
    const reason = damaged
      ? UNKNOWN_ENCODING
      : 'This is not text: it holds a NUL character. Remove that, or name another file.';
    throw new ConfigError(file, lineFinder(text)(text.indexOf(damaged ? '\ufffd' : '\0')), reason);
  }
  return {
    // Ctrl+Z is the end-of-file mark that `copy a+b` appends.
    // eslint-disable-next-line no-control-regex
    text: text.replace(/^\ufeff+|\x1a$/g, '').replace(/\r+\n|\r/g, '\n'),
    lineEnd: text.includes('\r\n') ? '\r\n' : '\n',
    marked: text.startsWith('\ufeff'),
    ...(codePage && { codePage }),
  };
}

/** Replaces a file in one step with what `produce` gives, if anything. A failure becomes a ConfigError. */
export function replaceFile(file: string, produce: () => string | undefined): void {
  try {
    updateAtomicSync(file, produce);
  } catch (error) {
    const code = codeOf(error);
    if (!code) throw error;
    const reason = `The file cannot be written (${code}) and is unchanged. Check that it is not read-only or held by another program, and that the disk has room.`;
    throw new ConfigError(file, undefined, reason);
  }
}
