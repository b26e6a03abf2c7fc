// `deskhand recover` brings a computer's documents, snippets and settings from a drive to this one.
import type { Command } from 'commander';
import { thisPlatform } from '../agent/backup/system.ts';
import { recoverComputer, type RecoverReport } from '../agent/recovery.ts';
import type { Backups } from '../backup/backups.ts';
import { BackupError } from '../backup/problems.ts';
import type { ComputerEntry } from '../backup/recovery/computers.ts';
import { isSameComputer } from '../backup/store/sources.ts';
import { findStores } from '../backup/target/locate.ts';
import { counted, localTime, sizeText } from '../base/wording.ts';
import { confirm } from './confirm.ts';
import { EXIT, UsageError } from './exit.ts';
import { withProgress } from './progress.ts';
import { JSON_FLAG, printable, report, type ReportOptions, table } from './report.ts';
import { backupsFor, type TargetOptions } from './target.ts';

interface Options extends TargetOptions, ReportOptions {
  from?: string;
  yes?: boolean;
  dryRun?: boolean;
  list?: boolean;
}

function describe({ folders, files, included, notes, summary }: RecoverReport): string {
  const places = folders.map(
    ({ from, to, documents }) =>
      `${from}${to === from ? '' : ` -> ${to}`} (${counted(documents, 'document')})`,
  );
  const clashes = [...files, ...included].flatMap((file) =>
    file.status !== 'failed' && file.beside
      ? `${file.beside} is another file and stays. The recovered one is ${file.output}`
      : [],
  );
  const lists = included.flatMap((file) => (file.status === 'failed' ? [] : `${file.output} (snippets)`));
  return [...places, ...lists, ...clashes, ...notes, summary].map(printable).join('\n');
}

const describeComputers = (computers: ComputerEntry[]): string =>
  table([
    ['Computer', 'Last backup', 'Documents', 'Size', 'Settings'],
    ...computers.map(({ name, lastBackup, documents, bytes, hasSettings }) => [
      name,
      localTime(lastBackup, 'minute'),
      String(documents),
      sizeText(bytes),
      hasSettings ? 'yes' : 'no',
    ]),
  ]);

/** A new computer has no target yet, so its drives are searched for backups. */
async function backupsToRecover(options: Options): Promise<Backups> {
  try {
    return await backupsFor(options);
  } catch (error) {
    if (!(error instanceof BackupError) || error.reason !== 'no-target') throw error;
    const [target, ...others] = findStores(await thisPlatform());
    if (target && others.length === 0) return backupsFor({ target });
    throw new UsageError(
      target
        ? `There are backups in ${[target, ...others].join(' and ')}. Name one place with --target.`
        : 'No drive with backups was found. Plug it in, or name its folder or share with --target.',
    );
  }
}

async function recover(options: Options): Promise<void> {
  const backups = await backupsToRecover(options);
  if (options.list) return report(options, await backups.computers(), describeComputers);
  const { from, dryRun } = options;
  if (!options.yes && !dryRun) {
    const plan = await recoverComputer(backups, { from, dryRun: true });
    console.error(describe(plan));
    const isThisComputer = isSameComputer(plan.from, (await thisPlatform()).computer);
    const question = isThisComputer
      ? 'These are the backups of this computer. Bring back what is missing?'
      : `Their histories go on here, and no longer on ${printable(plan.from)}. Bring them here?`;
    if (!(await confirm(question, 'Nothing was recovered'))) return;
  }
  const result = await withProgress((onProgress) => recoverComputer(backups, { from, dryRun, onProgress }));
  const all = [...result.files, ...result.included];
  const failed = all.filter((file) => file.status === 'failed');
  for (const { path, message } of failed) console.error(printable(`${path}: ${message}`));
  report(options, result, describe);
  if (failed.length > 0) process.exitCode = failed.length < all.length ? EXIT.partly : EXIT.failed;
}

export function register(program: Command): void {
  program
    .command('recover')
    .description("bring another computer's documents, snippets and settings from the backups to this one")
    .option('--from <computer>', 'the computer to recover, if the backups hold several')
    .option('--yes', 'do not ask')
    .option('--dry-run', 'say what would be brought back, and write nothing')
    .option('--list', 'list the computers that the backups hold')
    .option(
      '--target <target>',
      'a drive letter, folder or share (default: backup.target, or the drive that has backups)',
    )
    .option(...JSON_FLAG)
    .action(recover);
}
