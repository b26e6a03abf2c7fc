// The window's reading and editing of the config.
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parse } from 'jsonc-parser';
import { ignoreFsErrors } from '../../base/files.ts';
import { ConfigError, plainReasonOf } from '../../config/error.ts';
import { loadConfig, parseConfig } from '../../config/load.ts';
import { lastGoodConfigFile, type Paths } from '../../base/app-paths.ts';
import { programName } from '../../config/own-snippets.ts';
import { type Config, SETTINGS } from '../../config/schema/config.ts';
import { valueAt } from '../../config/schema/setting.ts';
import type { ConfigSnippet } from '../../config/schema/snippet.ts';
import { missingFrom, positionOf, revertSnippets } from '../../config/snippet-list.ts';
import { withChangedItems, withItems, without, withValue } from '../../config/splice.ts';
import { readTextFile } from '../../config/text-file.ts';
import { spelledFor } from '../../config/versions.ts';
import { changeList, editConfig, revertConfig, setConfigValue } from '../../config/write.ts';
import type { ConfigService, ConfigState } from '../../ui/services.ts';
import type { ProgramSettings } from '../../ui/settings/programs.ts';

const SNIPPETS = ['typing', 'snippets'];
const APPS = ['typing', 'apps'];
const EXCLUDED = ['typing', 'excludeApps'];

function unlessBad<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}

/** What the agent last ran with. Where that has no target, one is taken from what can be read of the broken file. */
function fallback({ configFile, stateDir }: Paths): Config {
  const config = unlessBad(() => loadConfig(lastGoodConfigFile(stateDir))) ?? parseConfig(configFile, '');
  const written = parse(unlessBad(() => readTextFile(configFile))?.text ?? '') as Partial<Config> | undefined;
  if (typeof written?.backup?.target === 'string') config.backup.target ??= written.backup.target;
  return config;
}

/** A config with an error blocks nothing that only reads. */
export function usableConfig(paths: Paths): Pick<ConfigState, 'config' | 'error'> {
  try {
    return { config: loadConfig(paths.configFile), error: null };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return {
      config: fallback(paths),
      error: (error.line ? `Line ${error.line}, ` : '') + plainReasonOf(error),
    };
  }
}

/** Without a file there is nothing to offer, since the first one will be a new config. */
function offersFor(file: string): string[] {
  const text = readTextFile(file)?.text;
  const written: unknown = parse(text ?? '');
  const lacked = SETTINGS.filter(({ offer, key }) => offer && valueAt(written, key) === undefined);
  return text === undefined ? [] : lacked.map(({ key }) => key.join('.'));
}

/** The importers are loaded only when they are needed. */
const transfer = (): Promise<typeof import('./snippet-transfer.ts')> => import('./snippet-transfer.ts');

export class ConfigFile implements ConfigService {
  readonly #file: string;

  constructor(private readonly paths: Paths) {
    this.#file = paths.configFile;
  }

  read({ known }: { known?: string }): Promise<ConfigState | undefined> {
    const stats = ignoreFsErrors(() => fs.statSync(this.#file));
    const stamp = `${stats?.ino} ${stats?.mtimeMs} ${stats?.size}`;
    if (stamp === known) return Promise.resolve(undefined);
    const { config, error } = usableConfig(this.paths);
    return Promise.resolve({
      config: { ...config, typing: { ...config.typing, snippets: [] } },
      error,
      offers: error ? [] : offersFor(this.#file),
      stamp,
    });
  }

  set({ key, value }: { key: string[]; value: unknown }): Promise<void> {
    return Promise.resolve(setConfigValue(this.#file, key, value));
  }

  changeList({ key, add = [], remove }: { key: string[]; add?: string[]; remove?: string }): Promise<void> {
    return Promise.resolve(changeList(this.#file, key, add, (item) => item === remove));
  }

  revert(): Promise<string> {
    return Promise.resolve(path.basename(revertConfig(this.paths)));
  }

  async saveSnippet({ old, snippet }: { old?: ConfigSnippet; snippet?: ConfigSnippet }): Promise<void> {
    const fault =
      snippet && (await (await import('../../importers/load-snippets.ts')).faultOf(snippet, this.#file));
    if (fault) throw new Error(fault);
    editConfig(this.#file, (text) => {
      const config = parseConfig(this.#file, text);
      const { snippets } = config.typing;
      const index = old
        ? snippets.findIndex(
            (each) => each.trigger === old.trigger && missingFrom([each], [old]).length === 0,
          )
        : -1;
      if (old && index < 0)
        throw new Error('This snippet has been changed elsewhere since it was listed. Choose it again.');
      if (!snippet) return without(text, [...SNIPPETS, index]);
      const keepsTrigger = old && positionOf([old], snippet) === 0;
      if (!keepsTrigger && positionOf(snippets, snippet) >= 0) {
        throw new Error(
          `There already is a snippet "${snippet.trigger ?? snippet.regex}". Edit that one, or type something else.`,
        );
      }
      const spelled = spelledFor(config, snippet);
      return old ? withValue(text, [...SNIPPETS, index], spelled) : withItems(text, SNIPPETS, [spelled]);
    });
  }

  setProgram({ file, settings }: { file: string; settings: ProgramSettings }): Promise<void> {
    const own = JSON.parse(JSON.stringify(settings)) as ProgramSettings;
    if (own.rules && Object.keys(own.rules).length === 0) delete own.rules;
    const isIt = (name: string): boolean => programName(name) === file;
    editConfig(this.#file, (text) => {
      const { apps, excludeApps } = parseConfig(this.#file, text).typing;
      const listed = excludeApps.flatMap((name, index) => (isIt(name) ? [[index, undefined] as const] : []));
      const rest = Object.keys(apps)
        .filter(isIt)
        .reduce(
          (edited, name) => without(edited, [...APPS, name]),
          withChangedItems(text, EXCLUDED, new Map(listed)),
        );
      if (isDeepStrictEqual(own, { exclude: true })) return withItems(rest, EXCLUDED, [file]);
      return Object.keys(own).length > 0 ? withValue(rest, [...APPS, file], own) : rest;
    });
    return Promise.resolve();
  }

  previewImport: ConfigService['previewImport'] = async (request) =>
    (await transfer()).previewOrExplain(this.#file, request);
  importSnippets: ConfigService['importSnippets'] = async (request) =>
    (await transfer()).importSnippets(this.#file, request);
  exportSnippets: ConfigService['exportSnippets'] = async ({ file }) =>
    (await transfer()).exportSnippets(this.#file, file);
  undoImport: ConfigService['undoImport'] = ({ changes }) =>
    Promise.resolve(revertSnippets(this.#file, changes));
}
