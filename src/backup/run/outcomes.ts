// A run's report: what became of each file, and the summary for a person.
import { counted, sizeText } from '../../base/wording.ts';
import { joined, type Message, plainText, summarised, type Summary, withRemedy } from '../messages.ts';
import { type BackupError, isAway, type Problem, problemOf } from '../problems.ts';
import type { Version } from '../store/document.ts';
import { fileAt, plainName } from '../store/names.ts';
import type { MassChange } from './mass-change.ts';
import type { SkipReason } from './selection.ts';

interface Stored {
  version: number;
  size: number;
  sha256: string;
  /** The plain copy, or the archive that holds it. */
  copy: string;
}

/** What became of one file. It is public: `backup --json` prints it. */
export type Outcome = { path: string } & (
  | (Stored & {
      status: 'copied';
      engine: string;
      /** A file that lay under the copy's name, and was changed by someone else. It was renamed to this. */
      setAside?: string | undefined;
      /** It is no new version: its copy had vanished, or was damaged. */
      again?: true;
    })
  | (Stored & { status: 'unchanged' })
  | { status: 'queued' | 'planned'; size: number }
  | { status: 'skipped'; reason: SkipReason }
  | (Problem & { status: 'failed'; retryable: boolean })
);

export type Status = Outcome['status'];

/** Versions that wait for a target which the config does not name. */
export interface Stranded {
  target: string;
  versions: number;
}

/** What a run tells besides its files. Each is told once, except that the settings failed. */
export interface Notice extends Message {
  kind: 'encrypted' | 'settings-failed' | 'notice';
}

export interface RunReport extends Summary {
  /** Where the target is; null when it is away or busy. */
  target: string | null;
  /** Why the target could not be used, so that files went to the queue. */
  away: Problem | null;
  files: Outcome[];
  /** Versions that waited in the queue and were tried in this run. */
  drained: Outcome[];
  counts: Record<Status, number>;
  /** Versions in the queue after the run. */
  waiting: number;
  stranded: Stranded[];
  /** The originals that were found deleted, and those found under another path. */
  gone: string[];
  renamed: { from: string; to: string }[];
  /** How many copies were made `again`. */
  remade: number;
  /** Documents whose newest copy has vanished, and that have no original to make it from. */
  lost: string[];
  /** Links that stand where documents were backed up. What lies behind them no longer is. */
  links: string[];
  warning: MassChange | null;
  /** What is said only once, such as that encrypted documents are copied in clear. */
  notice: string | null;
  /** The same, one by one. */
  plainNotices?: { kind: Notice['kind']; text: string }[];
}

export interface Progress {
  files: number;
  totalFiles: number;
  bytes: number;
  totalBytes: number;
}

export const failure = (path: string, error: BackupError): Outcome => ({
  path,
  status: 'failed',
  ...problemOf(error),
  retryable: error.retryable,
});

export function stored(root: string, version: Version): Stored {
  const copy = fileAt(root, plainName(version) ?? version.archive?.file ?? '');
  return { version: version.number, size: version.size, sha256: version.sha256, copy };
}

function waitingText(waiting: number, away: BackupError | undefined): string {
  const subject = `${counted(waiting, 'version is', 'versions are')} waiting`;
  if (!away) return `${subject} in the queue.`;
  const when = isAway(away) ? 'it returns' : away.reason === 'busy' ? 'it has finished' : 'the target allows';
  return `${subject} and will be copied when ${when}.`;
}

/** What a summary says of a run's files. */
export interface Sums {
  counts: RunReport['counts'];
  bytes: number;
  placeholders: number;
  remade: number;
  gone: number;
  renamed: number;
}

const NO_FILES = { copied: 0, unchanged: 0, queued: 0, planned: 0, skipped: 0, failed: 0 };

export function sumsOf(
  files: Outcome[],
  sums: Sums = { counts: { ...NO_FILES }, bytes: 0, placeholders: 0, remade: 0, gone: 0, renamed: 0 },
): Sums {
  for (const outcome of files) {
    sums.counts[outcome.status]++;
    if (outcome.status === 'copied' || outcome.status === 'planned') sums.bytes += outcome.size;
    if (outcome.status === 'copied' && outcome.again) sums.remade++;
    if (outcome.status === 'skipped' && outcome.reason === 'placeholder') sums.placeholders++;
  }
  return sums;
}

/** `sums` are needed where `run` does not list everything. */
export function reportOf(
  {
    notices = [],
    ...run
  }: Pick<RunReport, 'target' | 'files' | 'drained' | 'waiting'> &
    Partial<Pick<RunReport, 'gone' | 'renamed' | 'lost' | 'links' | 'stranded' | 'warning'>> & {
      notices?: Notice[];
    },
  away: BackupError | undefined,
  sums: Sums = { ...sumsOf(run.files), gone: run.gone?.length ?? 0, renamed: run.renamed?.length ?? 0 },
): RunReport {
  const { counts, bytes, placeholders, remade } = sums;
  const { gone = [], renamed = [], lost = [], links = [], stranded = [], warning = null } = run;
  const arrived = run.drained.filter(({ status }) => status === 'copied').length;
  const to = `(${sizeText(bytes)})${run.target ? ` to ${run.target}` : ''}`;
  const parts = [
    counts.copied && `backed up ${counted(counts.copied, 'file')} ${to}`,
    counts.planned && `would back up ${counted(counts.planned, 'file')} ${to}`,
    arrived && `${counted(arrived, 'waiting version')} copied`,
    counts.unchanged && `${counted(counts.unchanged, 'file')} unchanged`,
    sums.renamed && `${sums.renamed} renamed`,
    sums.gone && `${counted(sums.gone, 'original')} no longer there`,
    counts.skipped &&
      `${counts.skipped} skipped${placeholders ? ` (${counted(placeholders, 'online-only file')})` : ''}`,
  ].filter(Boolean);
  if (counts.failed)
    parts.push(
      parts.length > 0
        ? `${counts.failed} failed`
        : `${counted(counts.failed, 'file')} could not be backed up`,
    );
  const tally = parts.join(', ').replace(/^./, (first) => first.toUpperCase());
  const sentences = [
    away,
    run.waiting && waitingText(run.waiting, away),
    tally && `${tally}.`,
    ...(away ? [] : stranded).map(({ target, versions }) =>
      withRemedy(`${counted(versions, 'version is', 'versions are')} waiting for ${target}.`, {
        command: 'To copy them here, run "deskhand backup --adopt".',
      }),
    ),
    remade && `${counted(remade, 'copy was', 'copies were')} missing or damaged, and made again.`,
    lost.length &&
      withRemedy(`The newest copy of ${counted(lost.length, 'deleted document')} is missing.`, {
        command: 'Run "deskhand verify".',
      }),
    ...links.map(
      (link) =>
        `${link} has become a link, so it is no longer backed up. To go on, back up that path itself.`,
    ),
    ...notices,
  ];
  const plainNotices = notices.map((each) => ({ kind: each.kind, text: plainText(each) }));
  return {
    ...run,
    away: away ? problemOf(away) : null,
    counts,
    gone,
    renamed,
    remade,
    lost,
    links,
    stranded,
    warning,
    notice: joined(notices).message || null,
    ...(notices.length > 0 && { plainNotices }),
    ...summarised(sentences.some(Boolean) ? sentences : ['There was nothing to back up.']),
  };
}

/** Sorts the reports of one backup to several targets, the one that did best first. */
export const byMerit = (a: RunReport, b: RunReport): number =>
  a.counts.failed - b.counts.failed || Number(a.away !== null) - Number(b.away !== null);
