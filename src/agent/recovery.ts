// Recovers a computer from a drive: src/backup brings its files, and this joins its config to the one here.
import path from 'node:path';
import type { Backups } from '../backup/backups.ts';
import type { OldConfig, Recovered, RecoveredFiles, RecoverOptions } from '../backup/recovery/recover.ts';
import { targetsOf } from '../backup/settings.ts';
import { isWindowsPath } from '../backup/store/sources.ts';
import { resolvePaths } from '../base/app-paths.ts';
import { counted } from '../base/wording.ts';
import { ConfigError } from '../config/error.ts';
import { loadConfig, parseConfig } from '../config/load.ts';
import { type Merged, mergeInto } from '../config/merge.ts';
import { withValue } from '../config/splice.ts';
import { decodeTextFile } from '../config/text-file.ts';
import { setConfigValue } from '../config/write.ts';

/** What `recover --json` prints, so its shape is public. */
export interface RecoverReport extends RecoveredFiles {
  dryRun: boolean;
  /** Null when the drive has no config of that computer, or it could not be used. */
  settings: Merged | null;
  summary: string;
}

/** The newest version of the old config that has no mistake. */
async function lastValidText({ file, versions }: OldConfig): Promise<string | undefined> {
  for await (const bytes of versions) {
    try {
      const { text } = decodeTextFile(file, bytes);
      parseConfig(file, text);
      return text;
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
    }
  }
  return undefined;
}

/** The old config's text with this computer's paths, and with `target` as its only target. */
function withPathsHere(text: string, old: OldConfig, configFile: string, target: string): string {
  const { typing, backup } = parseConfig(old.file, text);
  const oldPaths = isWindowsPath(old.file) ? path.win32 : path.posix;
  const absoluteHere = (written: string): string => {
    if (!oldPaths.isAbsolute(written)) return written;
    const moved = old.placeOf(oldPaths.resolve(written));
    return moved === oldPaths.resolve(written) ? written : moved;
  };
  // An included file may be named relative to the config. One that starts with a variable finds its own way.
  const includedHere = (written: string): string => {
    if (oldPaths.isAbsolute(written) || /^[%$~{]/.test(written)) return absoluteHere(written);
    const moved = old.placeOf(oldPaths.resolve(oldPaths.dirname(old.file), written));
    return moved === path.resolve(path.dirname(configFile), written) ? written : moved;
  };
  const lists = [
    [['typing', 'include'], typing.include, includedHere],
    [['backup', 'watch'], backup.watch, absoluteHere],
    [['backup', 'include'], backup.include, absoluteHere],
    [['backup', 'exclude'], backup.exclude, absoluteHere],
  ] as const;
  let edited = withValue(text, ['backup', 'target'], target);
  for (const [key, list, here] of lists) {
    for (const [index, written] of list.entries())
      if (here(written) !== written) edited = withValue(edited, [...key, index], here(written));
  }
  return edited;
}

function summaryOf({ from, files, included, settings, dryRun }: Omit<RecoverReport, 'summary'>): string {
  const count = (list: Recovered[], ...statuses: Recovered['status'][]): number =>
    list.filter(({ status }) => statuses.includes(status)).length;
  const lists = count(included, 'restored', 'planned');
  const documents = count(files, 'restored', 'planned');
  const brought = [
    documents && counted(documents, 'document'),
    settings?.snippets && counted(settings.snippets, 'snippet'),
    lists && counted(lists, 'snippet file'),
    settings && 'the settings',
  ].filter((part) => typeof part === 'string');
  const present = count(files, 'unchanged', 'kept');
  const failed = count([...files, ...included], 'failed');
  return [
    brought.length > 0
      ? `${dryRun ? 'Would bring' : 'Brought'} back ${new Intl.ListFormat('en-GB').format(brought)} from ${from}.`
      : `Nothing ${dryRun ? 'would be' : 'was'} brought back from ${from}.`,
    present && `${counted(present, 'document is', 'documents are')} here already.`,
    failed && `${counted(failed, 'file')} could not be brought back.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Brings back a computer's documents, snippets and settings. If no target is chosen here, that of `backups` is. */
export async function recoverComputer(
  backups: Backups,
  options: Omit<RecoverOptions, 'onConfig'>,
  configFile = resolvePaths().configFile,
): Promise<RecoverReport> {
  const { dryRun = false } = options;
  const target = /^[a-z]:?$/i.test(backups.name) ? backups.name : backups.locate();
  const configNotes: string[] = [];
  const outcome: { settings?: Merged | null } = {};
  const onConfig = async (old: OldConfig): Promise<void> => {
    const text = await lastValidText(old);
    outcome.settings =
      text === undefined ? null : mergeInto(configFile, withPathsHere(text, old, configFile, target), dryRun);
    if (text === undefined)
      return void configNotes.push('No version of its settings can be read, so those here stay.');
    const oldTargets = targetsOf(parseConfig(old.file, text).backup);
    if (oldTargets.length > 1)
      configNotes.push(`It backed up to ${oldTargets.join(' and ')}. Add those that you still use.`);
  };
  const recovered = await backups.recover({ ...options, onConfig });
  if (!dryRun && targetsOf(loadConfig(configFile).backup).length === 0)
    setConfigValue(configFile, ['backup', 'target'], target);

  const { settings = null } = outcome;
  if (outcome.settings === undefined)
    configNotes.push(`The drive has no snippets or settings of ${recovered.from}.`);
  if (settings?.kept.length) configNotes.push(`These stay as they are here: ${settings.kept.join(', ')}.`);
  const report = { ...recovered, dryRun, settings, notes: [...recovered.notes, ...configNotes] };
  return { ...report, summary: summaryOf(report) };
}
