// The window's import and export of snippets.
import path from 'node:path';
import { writeAtomicSync } from '../../base/atomic-write.ts';
import { codeOf } from '../../base/errors.ts';
import { ConfigError, located, plainReasonOf } from '../../config/error.ts';
import { loadConfig } from '../../config/load.ts';
import { toConfig } from '../../config/own-snippets.ts';
import { mergeSnippets, planMerge, type SnippetChanges } from '../../config/snippet-list.ts';
import { ColumnDoubtError, importFile } from '../../importers/importing.ts';
import type { Diagnostic } from '../../importers/load-context.ts';
import { loadSnippets } from '../../importers/load-snippets.ts';
import { exportedList } from '../../importers/table/exported.ts';
import { review } from '../../typing/snippets/review.ts';
import type { ImportRequest } from '../../ui/services.ts';
import type { ImportPreview, ImportRow } from '../../ui/snippets/import-dialog.ts';
import { includedRow, ownRow } from '../../ui/snippets/snippet-rows.ts';
import '../system-code-page.ts';

const MAX_WARNINGS = 200;

const describe = (remark: Diagnostic): string =>
  located(path.basename(remark.file), remark.line, plainReasonOf(remark));

async function previewImport(configFile: string, { file, columns }: ImportRequest): Promise<ImportPreview> {
  const { entries, skipped, warnings, notes, table } = await importFile(file, configFile, {
    dryRun: true,
    columns,
  });
  const { snippets } = loadConfig(configFile).typing;
  const plan = planMerge(
    snippets,
    entries.map(({ snippet }) => toConfig(snippet)),
  );
  const rows = entries.map((entry, index): ImportRow => {
    const { outcome, position } = plan[index]!;
    const { trigger, text } = includedRow(entry);
    return {
      trigger,
      text,
      outcome,
      ...(outcome === 'changed' && { note: ownRow(snippets[position]!).text }),
    };
  });
  const skippedRows = skipped.map((each): ImportRow => ({
    trigger: '',
    text: '',
    outcome: 'skipped',
    note: describe(each),
  }));
  const named = entries.map((entry) => ({ ...entry, file: path.basename(entry.file) }));
  const { shadowed, dead } = await review(named);
  const remarks = [...warnings, ...notes, ...skipped, ...dead, ...shadowed];
  const more = remarks.length > MAX_WARNINGS ? [`And ${remarks.length - MAX_WARNINGS} more.`] : [];
  return {
    rows: [...rows, ...skippedRows],
    table,
    warnings: [...remarks.slice(0, MAX_WARNINGS).map(describe), ...more],
  };
}

/** Previews an import. A file that cannot be read gives a warning, and columns in doubt are read by the best guess. */
export async function previewOrExplain(configFile: string, request: ImportRequest): Promise<ImportPreview> {
  try {
    return await previewImport(configFile, request);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const table = error instanceof ColumnDoubtError ? error.table : undefined;
    if (!table || request.columns)
      return {
        rows: [],
        table,
        warnings: [describe({ ...request, line: error.line ?? 0, reason: plainReasonOf(error) })],
      };
    const preview = await previewOrExplain(configFile, { ...request, columns: [table.trigger, table.text] });
    const doubt =
      'It is not clear which column is which. Check the preview, and choose others above if it is wrong.';
    return { ...preview, table, guessed: true, warnings: [doubt, ...preview.warnings] };
  }
}

export async function importSnippets(
  configFile: string,
  { file, columns, update }: ImportRequest,
): Promise<SnippetChanges> {
  const { entries } = await importFile(file, configFile, { dryRun: true, columns });
  return mergeSnippets(
    configFile,
    entries.map(({ snippet }) => toConfig(snippet)),
    update === true,
  );
}

/** Writes all snippets to a list, and gives their number. The save dialog has already asked whether to replace the file. */
export async function exportSnippets(configFile: string, file: string): Promise<number> {
  if (!/\.(csv|tsv|txt)$/i.test(file))
    throw new Error('Give the file a name that ends in .csv, which Excel opens.');
  const { snippets } = await loadSnippets(loadConfig(configFile).typing, configFile);
  try {
    writeAtomicSync(file, exportedList(snippets, /\.csv$/i.test(file) ? ',' : '\t'));
  } catch (cause) {
    throw new Error(
      `${file} cannot be written (${codeOf(cause)}). Close it in Excel, or choose another folder.`,
      { cause },
    );
  }
  return snippets.length;
}
