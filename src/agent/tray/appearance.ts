// What the tray shows for a state of the agent.
import path from 'node:path';
import { localTime } from '../../base/wording.ts';
import type { AgentStatus } from '../status.ts';

export interface Appearance {
  icon: 'active' | 'paused' | 'copying' | 'attention';
  tooltip: string;
}

export interface Trouble {
  /** The same for as long as it is the same trouble. */
  id: string;
  title: string;
  text: string;
}

const MAX_NAME = 40;
const MAX_TEXT = 255;
const WARNING_TITLES = {
  'many-changes': 'Many documents changed at once',
  damage: 'Some copies are damaged or missing',
  word: 'Check a document in Word',
  encrypted: 'Copies are not encrypted',
  notice: 'A note about your backups',
  'made-room': 'Older versions were removed to make room',
};

export function troublesOf({ config, backup }: AgentStatus): Trouble[] {
  const troubles: Trouble[] = [];
  if (config.error)
    troubles.push({ id: config.error, title: 'The settings file has an error', text: config.error });
  if (backup.state === 'failing' || backup.state === 'waiting') {
    const title = backup.state === 'failing' ? 'Backup needs attention' : 'Backups are waiting for the drive';
    troubles.push({ id: backup.state, title, text: backup.summary });
  }
  // Warnings come last, because the last of several notifications is the one that stays on the screen.
  for (const { kind, time, message, folder } of backup.warnings) {
    // The time to restore to stands at the end, and must not be cut off.
    const text =
      folder && message.length > MAX_TEXT
        ? message.replaceAll(folder, () => `…${folder.slice(-MAX_NAME)}`)
        : message;
    troubles.push({ id: `${kind} ${time}`, title: WARNING_TITLES[kind], text });
  }
  return troubles;
}

export function lastBackupLine({ backup }: AgentStatus): string {
  if (backup.target === null) return 'No backup drive chosen';
  // The drive may hold every document already, as after they were brought to a new computer.
  if (!backup.lastVerified) return 'No new backup yet';
  const name = [...path.win32.basename(backup.lastVerified.path)];
  const shortened = name.length > MAX_NAME ? `${name.slice(0, MAX_NAME - 1).join('')}…` : name.join('');
  return `Last backup ${localTime(backup.lastVerified.time, 'minute')}: ${shortened}`;
}

export function appearanceOf(status: AgentStatus): Appearance {
  const [trouble] = troublesOf(status);
  const appearance = (icon: Appearance['icon'], state: string): Appearance => ({
    icon,
    tooltip: `Deskhand${state && `: ${state}`}\n${lastBackupLine(status)}`,
  });
  if (trouble) return appearance('attention', trouble.title);
  if (status.typing.paused) return appearance('paused', 'Corrections are paused');
  if (status.backup.target === null) return appearance('attention', 'Nothing is backed up');
  return status.backup.state === 'copying' ? appearance('copying', 'Copying') : appearance('active', '');
}

const QUIET_MS = 4 * 3600_000;

/** Tells of a trouble when it begins, and not again within four hours however often it comes and goes. */
export class TroubleFilter {
  #current: string[] = [];
  readonly #told = new Map<string, number>();

  fresh(troubles: Trouble[], now: number): Trouble[] {
    for (const [id, time] of this.#told) if (now - time > QUIET_MS) this.#told.delete(id);
    const fresh = troubles.filter(({ id }) => !this.#current.includes(id) && !this.#told.has(id));
    for (const { id } of fresh) this.#told.set(id, now);
    this.#current = troubles.map(({ id }) => id);
    return fresh;
  }
}
