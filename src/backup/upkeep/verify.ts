// Goes through a store, whole or in slices, and reports its damage.
import { summarised, type Summary, withRemedy } from '../messages.ts';
import type { Progress } from '../run/outcomes.ts';
import type { Catalog } from '../store/catalog.ts';
import { withCopies } from '../store/copies.ts';
import type { Document } from '../store/document.ts';
import { withFreshIndex } from '../store/index-reader.ts';
import type { Writer } from '../store/writer.ts';
import type { Target } from '../target/target.ts';
import { counted, sizeText } from '../../base/wording.ts';
import { checkArchive, checkDocument, type Damage, emptyResult, recheck } from './damage.ts';

/** What `verify --json` prints, so its shape is public. */
export interface VerifyReport extends Summary {
  target: string;
  versions: number;
  bytes: number;
  problems: Damage[];
}

export interface SliceOptions {
  /** The `next` of the slice before, on the same store. */
  from?: number | undefined;
  /** It ends after the document with which one of these is reached. */
  maxBytes?: number | undefined;
  maxMs?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** `store` is the store's id. `next` is undefined once the whole store has been read. */
export type VerifySlice = VerifyReport & { store: string | undefined; next: number | undefined };

/** Archives come after the documents, so that one number says how far a verification has come. */
const FIRST_ARCHIVE = 2 ** 30;
const bytesOf = ({ versions }: Document): number => versions.reduce((sum, { size }) => sum + size, 0);

function totalsOf(catalog: Catalog): Pick<Progress, 'totalFiles' | 'totalBytes'> {
  const totals = { totalFiles: 0, totalBytes: 0 };
  for (const document of catalog.all()) {
    totals.totalFiles += document.versions.length;
    totals.totalBytes += bytesOf(document);
  }
  return totals;
}

/** A broken archive is listed beside the versions in it, and counts only where none of those is. */
function copiesIn(problems: Damage[]): number {
  const versions = problems.filter(({ version }) => version !== null);
  const files = new Set(versions.map(({ copy }) => copy));
  return versions.length + problems.filter(({ copy }) => !files.has(copy)).length;
}

/** Rereads the copies from some point on. It holds the lock only to confirm and record damage, so backups go on meanwhile. */
export async function verify(
  target: Target,
  options: SliceOptions,
  onProgress?: (progress: Progress) => void,
): Promise<VerifySlice> {
  const { from = 0, maxBytes = Infinity, maxMs = Infinity, signal } = options;
  const store = target.existingStore();
  const { root } = store;
  const id = target.storeId;
  if (from === 0) store.distrust();
  const first = emptyResult();
  const done = { files: 0, bytes: 0 };
  let [next, archiveBytes] = [from, 0];
  const ended = await withFreshIndex(async () => {
    const catalog = await store.read();
    const totals = onProgress && totalsOf(catalog);
    const end = performance.now() + maxMs;
    const isEnough = (): boolean => {
      signal?.throwIfAborted();
      return next > from && (done.bytes + archiveBytes >= maxBytes || performance.now() >= end);
    };
    return withCopies(root, async (copies) => {
      for (const document of catalog.all(next)) {
        if (isEnough()) return false;
        await checkDocument(root, copies, document, first);
        done.files += document.versions.length;
        done.bytes += bytesOf(document);
        if (totals) onProgress({ ...totals, ...done });
        next = document.id + 1;
      }
      next = Math.max(next, FIRST_ARCHIVE);
      for (const archive of [...catalog.archives.values()].slice(next - FIRST_ARCHIVE)) {
        if (done.bytes + archiveBytes > 0 && isEnough()) return false;
        const damage = await checkArchive(root, copies, archive);
        if (damage) {
          first.problems.push(damage);
          first.suspects.add(archive.file);
        }
        archiveBytes += archive.size;
        next++;
      }
      return true;
    });
  });
  let { problems } = first;
  if (first.suspects.size > 0) {
    // A writer may have moved or pruned a copy while it was looked for.
    const confirm = async (writer: Writer): Promise<void> => {
      const second = await recheck(writer, first.suspects);
      problems = second.problems;
      await writer.commit(second.changes);
    };
    // On a read-only drive the first findings stand. If the drive has gone, that is the thing to report.
    await store.write({ waitMs: 60_000 }, confirm).catch(() => target.store());
  }
  const checked = `Checked ${counted(done.files, 'version')} (${sizeText(done.bytes)}) in ${root}`;
  const summary = problems.length
    ? withRemedy(`${checked}: ${counted(copiesIn(problems), 'copy is', 'copies are')} damaged or missing.`, {
        command:
          'The next backup repairs those whose originals are unchanged; "deskhand prune --forget-damaged" gives up the rest.',
        advice:
          'The next backup repairs those whose originals are unchanged. History marks the others as damaged.',
      })
    : `${checked}: all are whole.`;
  const report = {
    target: root,
    versions: done.files,
    bytes: done.bytes,
    problems,
    ...summarised([summary]),
  };
  return { ...report, store: id, next: ended ? undefined : next };
}
