// Every snippet and skipped entry as a row, with the reason where one does not fire.
import path from 'node:path';
import type { Entry, Diagnostic } from '../../importers/load-context.ts';
import { plainReasonOf } from '../../config/error.ts';
import { keyLineFinder } from '../../config/syntax.ts';
import type { Paths } from '../../base/app-paths.ts';
import { loadEntries } from '../../importers/load-snippets.ts';
import { readTextFile } from '../../config/text-file.ts';
import { review } from '../../typing/snippets/review.ts';
import type { SnippetProgress } from '../../ui/services.ts';
import { findingRow, includedRow, ownRow, type SnippetRow } from '../../ui/snippets/snippet-rows.ts';
import '../system-code-page.ts';
import { usableConfig } from './config-service.ts';
import { ListCaches } from './list-cache.ts';

interface Listed {
  entry: Entry;
  row: SnippetRow;
}

/**
 * Pairs each row of the config's own snippets with its loaded entry. The entries come in the order of the rows, but a
 * skipped snippet has none, and its row gets the reason instead.
 */
function pairOwn(
  rows: SnippetRow[],
  entries: Entry[],
  skipped: Diagnostic[],
  lineOf: (index: number) => number,
): Listed[] {
  const reasons = skipped.map(plainReasonOf).values();
  const listed: Listed[] = [];
  rows.forEach((row, index) => {
    const entry = entries[listed.length];
    const written = row.own!.trigger ?? row.own!.regex!;
    const belongs =
      rows.length - index === entries.length - listed.length ||
      entry?.snippet.trigger.normalize() === written.normalize();
    if (entry && belongs) listed.push({ entry: { ...entry, line: lineOf(index) }, row });
    else row.trouble = `Skipped. ${reasons.next().value ?? ''}`;
  });
  return listed;
}

/** Writes into each row why its snippet does not work, and gives new rows for the warnings about whole files. */
async function explain(listed: Listed[], warnings: Diagnostic[]): Promise<SnippetRow[]> {
  const entries = listed.map(({ entry }) => ({ ...entry, file: path.basename(entry.file) }));
  const { shadowed, dead } = await review(entries);
  const placeOf = ({ file, line }: Diagnostic | Entry): string => `${line} ${path.basename(file)}`;
  const byPlace = new Map([...shadowed, ...dead, ...warnings].map((each) => [placeOf(each), [] as Listed[]]));
  for (const each of listed) byPlace.get(placeOf(each.entry))?.push(each);
  for (const finding of [...shadowed, ...dead]) {
    const isMeant = ({ entry, row }: Listed): boolean =>
      !row.trouble && finding.reason.startsWith(JSON.stringify(entry.snippet.trigger));
    const meant = byPlace.get(placeOf(finding))!.findLast(isMeant);
    if (meant) meant.row.trouble = plainReasonOf(finding);
  }
  return warnings.flatMap((warning) => {
    const meant = byPlace
      .get(placeOf(warning))!
      .find(({ entry, row }) => entry.file === warning.file && !row.trouble);
    if (meant) meant.row.trouble = plainReasonOf(warning);
    return meant ? [] : [findingRow(warning)];
  });
}

/** Sorts rows by file and line, as people wrote them. The loader gives them in the order in which they win. */
function inFileOrder(rows: SnippetRow[]): SnippetRow[] {
  const files = new Map([...new Set(rows.map(({ file }) => file))].map((file, index) => [file, index]));
  return rows.sort((a, b) => files.get(a.file)! - files.get(b.file)! || a.line! - b.line!);
}

/** Reports the config's own rows at once, then all rows, and at last gives them with what is wrong with each. */
export async function listSnippets(
  paths: Paths,
  onProgress: (progress: SnippetProgress) => void,
): Promise<SnippetRow[]> {
  const { configFile } = paths;
  const { config, error } = usableConfig(paths);
  const own = config.typing.snippets.map(ownRow);
  const { include } = config.typing;
  onProgress({ rows: own, onlyOwn: include.length > 0 });

  const { entries, skipped, warnings } = await loadEntries(config.typing, configFile);
  const isOwn = ({ file }: { file: string }): boolean => file === configFile;
  const included = entries
    .filter((entry) => !isOwn(entry))
    .map((entry) => ({ entry, row: includedRow(entry) }));
  const skippedRows = skipped
    .filter((each) => !isOwn(each))
    .map((each) =>
      findingRow({ file: each.file, line: each.line, reason: `Skipped. ${plainReasonOf(each)}` }),
    );
  const others = [...skippedRows, ...inFileOrder(included.map(({ row }) => row))];
  if (others.length > 0) onProgress({ rows: [...own, ...others], onlyOwn: false });

  const lineOf = keyLineFinder(error ? '' : (readTextFile(configFile)?.text ?? ''));
  const paired = pairOwn(own, entries.filter(isOwn), skipped.filter(isOwn), (index) =>
    error ? 0 : lineOf(['typing', 'snippets', index]),
  );
  const warningRows = await explain([...paired, ...included], warnings);
  const rows = [...own, ...warningRows, ...others];
  new ListCaches(paths.stateDir).snippets(include).write(rows, rows.length);
  return rows;
}
