// The errors of backup and restore. Each has a reason for programs, and a message that names the remedy.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, isAbsent, messageOf } from '../base/errors.ts';
import { commandLineText, type Message, plainText, wordingsOf } from './messages.ts';

/** Every way in which a backup or restore fails, and whether trying again later can help. */
const RETRYABLE = {
  'nothing-to-back-up': false,
  'no-target': false,
  'bad-target': false,
  'no-such-drive': true,
  'not-ready': true,
  'other-drive': true,
  'read-only': true,
  'newer-format': false,
  busy: true,
  'same-place': false,
  'no-room': true,
  'too-large': false,
  'queue-full': true,
  missing: false,
  'not-a-file': false,
  denied: true,
  locked: true,
  changing: true,
  unreadable: true,
  unverified: true,
  unwritable: true,
  'no-backup': false,
  damaged: false,
} as const;

export type Reason = keyof typeof RETRYABLE;

/** An error as plain data, for reports and for other threads. */
export interface Problem extends Message {
  reason: Reason;
  /** For a full target: removing older versions would make enough room. */
  canMakeRoom?: boolean | undefined;
}

export class BackupError extends Error implements Problem {
  readonly reason: Reason;
  readonly plainMessage: string | undefined;
  readonly canMakeRoom: boolean | undefined;
  readonly retryable: boolean;
  readonly exitCode: number;

  constructor(reason: Reason, text: string | Omit<Problem, 'reason'>, options?: ErrorOptions) {
    super(commandLineText(text), options);
    const details = typeof text === 'string' ? undefined : text;
    this.plainMessage = details?.plainMessage;
    this.canMakeRoom = details?.canMakeRoom;
    this.reason = reason;
    this.retryable = RETRYABLE[reason];
    this.exitCode = reason === 'no-target' || reason === 'bad-target' ? 2 : 1;
  }
}

export const problemOf = (error: Problem): Problem => ({
  reason: error.reason,
  ...wordingsOf(error),
  ...(error.canMakeRoom && { canMakeRoom: true }),
});

/** What the window and the tray say of a caught value. */
export const plainMessageOf = (error: unknown): string =>
  error instanceof Error ? plainText(error) : String(error);

/** The target is not there now, and is expected back. */
export function isAway(
  error: unknown,
): error is BackupError & { reason: 'no-such-drive' | 'not-ready' | 'other-drive' } {
  return error instanceof BackupError && ['no-such-drive', 'not-ready', 'other-drive'].includes(error.reason);
}

const isDenied = (error: unknown): boolean => codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM';

/** Explains a failure to read one of the user's files. */
export function readProblem(cause: unknown): BackupError {
  if (cause instanceof BackupError) return cause;
  const problem = (reason: Reason, text: string): BackupError => new BackupError(reason, text, { cause });
  if (isAbsent(cause)) return problem('missing', 'There is no such file or folder.');
  if (isDenied(cause)) return problem('denied', 'You have no permission to read it.');
  if (codeOf(cause) !== 'EBUSY') return problem('unreadable', `It cannot be read (${messageOf(cause)}).`);
  return problem('locked', 'Another program has locked it. It can be copied once that program lets go.');
}

/**
 * Explains an attempt to create a file or folder that failed as "not found", although the folder above is there.
 * That is how Controlled Folder Access, a part of Windows' ransomware protection, refuses. Undefined for other errors.
 */
export function refusedCreation(cause: unknown): BackupError | undefined {
  const { code, syscall = '', path: file } = (cause ?? {}) as NodeJS.ErrnoException;
  if (code !== 'ENOENT' || !['open', 'mkdir'].includes(syscall) || !file || !existsSync(dirname(file)))
    return undefined;
  const remedy = `Choose another place, or allow ${process.execPath} in Windows Security, under Ransomware protection.`;
  const text = `Windows refuses new files in ${dirname(file)}, most likely by Controlled Folder Access. ${remedy}`;
  return new BackupError('read-only', text, { cause });
}

/** Explains a failure to write to `place`. */
export function writeProblem(cause: unknown, place: string): BackupError {
  if (cause instanceof BackupError) return cause;
  // A failed `open` is left out here: it may have been meant to read a file that has gone.
  const refused = (cause as NodeJS.ErrnoException | undefined)?.syscall === 'mkdir' && refusedCreation(cause);
  if (refused) return refused;
  const problem = (reason: Reason, text: string): BackupError => new BackupError(reason, text, { cause });
  const [code, detail] = [codeOf(cause), `(${messageOf(cause)})`];
  if (code === 'ENOSPC' || code === 'EDQUOT') return noRoom(place);
  if (code === 'EFBIG') return tooLarge(place);
  if (code === 'EBUSY')
    return problem('locked', `A file in ${place} is open in another program ${detail}. Close it.`);
  if (code !== 'EROFS' && !isDenied(cause))
    return problem('unwritable', `Cannot write to ${place} ${detail}.`);
  const remedy = isDenied(cause)
    ? ` for you. Check its permissions, or choose another place. ${detail}`
    : '. Lift its write protection or choose another place.';
  return problem('read-only', `${place} is read-only${remedy}`);
}

export const noRoom = (place: string): BackupError =>
  new BackupError('no-room', `There is not enough room in ${place}. Free some space there.`);

export const tooLarge = (place: string): BackupError =>
  new BackupError(
    'too-large',
    `It is too large for the file system of ${place}: FAT32 holds no file of 4 GiB or more. Use an exFAT or NTFS drive.`,
  );
