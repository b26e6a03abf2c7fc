// The rows of the Snippets page. They are plain data, since a worker makes them.
import path from 'node:path';
import type { Entry, Diagnostic } from '../../importers/load-context.ts';
import { plainReasonOf } from '../../config/error.ts';
import { withMarks } from '../../config/marks.ts';
import type { ConfigSnippet } from '../../config/schema/snippet.ts';
import type { Part } from '../../typing/snippets/snippet.ts';
import { searchKey } from '../search.ts';
import { oneLine } from '../wording.ts';

/** A snippet, or an entry of a file that could not be used. */
export interface SnippetRow {
  trigger: string;
  text: string;
  /** What the search looks through. */
  key: string;
  /** The snippet, if it stands in the config itself. */
  own?: ConfigSnippet;
  /** The included file, for any other row. */
  file?: string;
  line?: number;
  /** Why the snippet does not fire as written. */
  trouble?: string;
}

export const placeOf = ({ file, line }: SnippetRow): string =>
  file ? path.basename(file) + (line ? `, line ${line}` : '') : 'Your own';

/** A part that has no mark is shown by its kind, as `{{random}}`. */
function textOf(replace: string | Part[]): string {
  if (typeof replace === 'string') return replace;
  const shown = (part: Part): string =>
    typeof part === 'string' ? part : (withMarks([part], undefined) ?? `{{${Object.keys(part)[0]}}}`);
  return replace.map(shown).join('');
}

function rowOf(trigger: string, text: string, rest: Partial<SnippetRow>): SnippetRow {
  const key = searchKey(`${trigger} ${text} ${rest.own?.label ?? ''}`);
  return { trigger, text: oneLine(text), key, ...rest };
}

export const ownRow = (own: ConfigSnippet): SnippetRow =>
  rowOf(own.trigger ?? `/${own.regex}/`, textOf(own.replace), { own });

export const includedRow = ({ snippet: { trigger, replace, options }, file, line }: Entry): SnippetRow =>
  rowOf(options.regex ? `/${trigger}/` : trigger, textOf(replace), { file, line });

export function findingRow(finding: Diagnostic): SnippetRow {
  const { file, line } = finding;
  const trouble = plainReasonOf(finding);
  return { trigger: '', text: '', file, line, trouble, key: searchKey(`${path.basename(file)} ${trouble}`) };
}
