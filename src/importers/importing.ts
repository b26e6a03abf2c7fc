// Copies snippets from elsewhere into the config.
import type { Entry, Diagnostics, LoadSettings, TableChoice } from './load-context.ts';
import { ConfigError, type Explanation } from '../config/error.ts';
import { loadConfig } from '../config/load.ts';
import { toConfig } from '../config/own-snippets.ts';
import { appendSnippets, missingFrom } from '../config/snippet-list.ts';
import { loadEntries } from './load-snippets.ts';

export interface ImportOptions extends Pick<LoadSettings, 'columns'> {
  dryRun?: boolean;
  /** Takes hotstrings whose condition cannot be read as if they had none. */
  ignoreConditions?: boolean;
}

export interface Imported extends Diagnostics {
  imported: number;
  alreadyPresent: number;
  /** All that could be used, whether it was there already or not. */
  entries: Entry[];
  table?: TableChoice;
}

/** A list of which nothing could be taken. Another choice of columns may help. */
export class ColumnDoubtError extends ConfigError {
  constructor(
    file: string,
    line: number | undefined,
    why: string | Explanation,
    readonly table: TableChoice,
  ) {
    super(file, line, why);
  }
}

export function importEntries(
  { entries, skipped, warnings, notes }: Diagnostics & { entries: Entry[] },
  configFile: string,
  { dryRun }: ImportOptions,
): Imported {
  const snippets = entries.map(({ snippet }) => toConfig(snippet));
  const missing = missingFrom(loadConfig(configFile).typing.snippets, snippets);
  if (missing.length && !dryRun) appendSnippets(configFile, missing);
  const counts = { imported: missing.length, alreadyPresent: entries.length - missing.length };
  return { ...counts, skipped, warnings, notes, entries };
}

/** `file` is a full path, and may be a folder or a pattern. Throws a ConfigError where one fault leaves nothing to copy. */
export async function importFile(
  file: string,
  configFile: string,
  options: ImportOptions = {},
): Promise<Imported> {
  const { locale } = loadConfig(configFile).typing;
  const loaded = await loadEntries({ snippets: [], include: [file], locale }, configFile, {
    ...options,
    isImport: true,
  });
  if (!loaded.entries.length && loaded.skipped.length <= 1) {
    const first = loaded.skipped[0] ?? loaded.warnings.at(-1);
    const why = first ?? 'It holds no snippets. Check that it is the right file.';
    const fault = [first?.file ?? file, first?.line, why] as const;
    throw loaded.table && !first?.line
      ? new ColumnDoubtError(...fault, loaded.table)
      : new ConfigError(...fault);
  }
  return { ...importEntries(loaded, configFile, options), table: loaded.table };
}
