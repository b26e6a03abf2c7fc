// `deskhand snippet`: adds, lists, exports and removes snippets.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { exportedList } from '../importers/table/exported.ts';
import { loadConfig } from '../config/load.ts';
import { resolvePaths } from '../base/app-paths.ts';
import { faultOf, loadEntries, loadSnippets } from '../importers/load-snippets.ts';
import { EXIT, UsageError } from './exit.ts';
import { printDiagnostics } from './diagnostics.ts';
import { JSON_FLAG, report, type ReportOptions } from './report.ts';
import { type Command, Option } from 'commander';
import { programName, toConfig } from '../config/own-snippets.ts';
import type { ConfigSnippet } from '../config/schema/snippet.ts';
import { hasTrigger, positionOf, putSnippet, removeSnippets } from '../config/snippet-list.ts';
import { shadowWarnings } from '../typing/snippets/review.ts';

interface ExportOptions extends ReportOptions {
  own?: boolean;
  force?: boolean;
}

function save(file: string, list: string, force: boolean): void {
  try {
    writeFileSync(file, list, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST')
      throw new UsageError(`${file} exists. Name another file, or add --force to replace it.`);
    throw new Error(`${file} cannot be written (${code}). Check its folder, and close it in Excel.`, {
      cause: error,
    });
  }
}

async function exportSnippets(name: string | undefined, options: ExportOptions): Promise<void> {
  if (name === undefined ? options.json : !/\.(?:csv|tsv|txt)$/i.test(name)) {
    throw new UsageError('Name a file that ends in .csv, which Excel opens, or in .tsv or .txt for tabs.');
  }
  const { configFile } = resolvePaths();
  const { typing } = loadConfig(configFile);
  const { snippets, skipped } = await loadSnippets(
    options.own ? { ...typing, include: [] } : typing,
    configFile,
  );
  if (!options.json) printDiagnostics({ skipped });
  if (skipped.length) process.exitCode = EXIT.partly;
  if (name === undefined) return void process.stdout.write(exportedList(snippets, ','));
  const file = path.resolve(name);
  save(file, exportedList(snippets, /\.csv$/i.test(name) ? ',' : '\t'), options.force ?? false);
  const exported = snippets.length;
  report(
    options,
    { file, exported, skipped },
    () => `Wrote ${exported} ${exported === 1 ? 'snippet' : 'snippets'} to ${file}.`,
  );
}

interface AddOptions
  extends ReportOptions, Pick<ConfigSnippet, 'immediate' | 'insideWords' | 'case' | 'label'> {
  regex?: boolean;
  app?: string[];
  escapes?: boolean;
  force?: boolean;
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '\\': '\\' };

/** Throws unless the snippet would load. */
async function snippetOf(
  trigger: string,
  text: string,
  options: AddOptions,
  configFile: string,
): Promise<ConfigSnippet> {
  if (!trigger)
    throw new UsageError('The snippet was not added. Its trigger is empty. Give what you will type.');
  const snippet = {
    [options.regex ? 'regex' : 'trigger']: trigger,
    replace: options.escapes ? text.replace(/\\([nt\\])/g, (_, name: string) => ESCAPES[name] ?? name) : text,
    label: options.label,
    immediate: options.immediate,
    insideWords: options.insideWords,
    case: options.case,
    apps: options.app?.map(programName),
  };
  const fault = await faultOf(snippet, configFile);
  if (fault) throw new UsageError(`The snippet was not added. ${fault}`);
  return snippet;
}

async function add(trigger: string, text: string, options: AddOptions): Promise<void> {
  const { configFile } = resolvePaths();
  const snippet = await snippetOf(trigger, text, options, configFile);
  const replaced = positionOf(loadConfig(configFile).typing.snippets, snippet) >= 0;
  if (replaced && !options.force) {
    throw new UsageError(`There already is a snippet ${JSON.stringify(trigger)}. Add --force to replace it.`);
  }
  putSnippet(configFile, snippet);

  const { typing } = loadConfig(configFile);
  const { entries } = await loadEntries(typing, configFile);
  const added = entries.findLast(
    ({ file, snippet: other }) => file === configFile && positionOf([toConfig(other)], snippet) === 0,
  );
  const warnings = added ? await shadowWarnings(added, entries, typing) : [];
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  report(
    options,
    { snippet, replaced, warnings },
    () => `${replaced ? 'Replaced' : 'Added'} ${JSON.stringify(trigger)}.`,
  );
}

function describe({
  trigger,
  regex,
  replace,
  file,
  line,
  ...options
}: ConfigSnippet & { file: string; line?: number }): string {
  const notes = Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => (value === true ? key : `${key}: ${JSON.stringify(value)}`));
  if (line) notes.push(`${file}, line ${line}`);
  return `${trigger ?? `/${regex}/`} → ${JSON.stringify(replace)}${notes.length ? `  (${notes.join('; ')})` : ''}`;
}

async function list(options: ReportOptions): Promise<void> {
  const { configFile } = resolvePaths();
  const { typing } = loadConfig(configFile);
  const { entries, skipped, warnings } = await loadEntries(typing, configFile);
  printDiagnostics({ skipped, warnings });
  const snippets = [
    ...typing.snippets.map((snippet) => ({ ...snippet, file: configFile })),
    ...entries
      .filter(({ file }) => file !== configFile)
      .map(({ snippet, ...place }) => ({ ...toConfig(snippet), ...place })),
  ];
  report(options, snippets, () =>
    snippets.length
      ? snippets.map(describe).join('\n')
      : 'There are no snippets. Add one: deskhand snippet add teh the',
  );
}

async function remove(trigger: string, options: ReportOptions): Promise<void> {
  const { configFile } = resolvePaths();
  const { typing } = loadConfig(configFile);
  const removed = typing.snippets.filter((snippet) => hasTrigger(snippet, trigger));
  if (!removed.length) {
    const included = (await loadEntries(typing, configFile)).entries.find(
      ({ snippet }) => snippet.trigger === trigger,
    );
    throw new Error(
      included
        ? `${JSON.stringify(trigger)} comes from ${included.file}, line ${included.line}. Remove it there.`
        : `There is no snippet ${JSON.stringify(trigger)}. "deskhand snippet list" shows them all.`,
    );
  }
  removeSnippets(configFile, trigger);
  report(options, { removed }, () => `Removed ${JSON.stringify(trigger)}.`);
}

export function register(program: Command): void {
  const snippet = program.command('snippet').description('add, list, export or remove your own replacements');
  snippet
    .command('add')
    .description('add a snippet to the config')
    .argument('<TRIGGER>', 'what you type')
    .argument('<REPLACEMENT>', 'what it becomes; $|$ places the caret, {{date}} and {{time}} give the time')
    .option('--label <text>', 'what the picker shows')
    .option('--immediate', 'replace at the last character, not at the end of the word')
    .option('--inside-words', 'replace even where the trigger does not start a word')
    .addOption(
      new Option('--case <mode>', 'how the typed case matters').choices(['follow', 'exact', 'ignore']),
    )
    .option('--regex', 'TRIGGER is a regular expression, and {{1}} inserts a group')
    .option('--app <program>', 'only in this program; may be repeated', (name, names: string[] = []) => [
      ...names,
      name,
    ])
    .option('--escapes', 'read \\n as a line break and \\t as Tab')
    .option('--force', 'replace a snippet that has this trigger')
    .option(...JSON_FLAG)
    .action(add);
  snippet
    .command('list')
    .description('list the snippets of the config and of included files')
    .option(...JSON_FLAG)
    .action(list);
  snippet
    .command('export')
    .description('write the snippets as a list that Excel opens and that imports again')
    .argument('[FILE]', 'a .csv or .tsv file; by default, standard output')
    .option('--own', 'leave out the snippets of included files')
    .option('--force', 'replace FILE if it exists')
    .option(...JSON_FLAG)
    .action(exportSnippets);
  snippet
    .command('remove')
    .description('remove a snippet from the config')
    .argument('<TRIGGER>')
    .option(...JSON_FLAG)
    .action(remove);
}
