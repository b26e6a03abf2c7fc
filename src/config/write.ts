// Creates and edits the config. An edit is saved only if the result is a valid config.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { lastGoodConfigFile, type Paths } from '../base/app-paths.ts';
import { localTime } from '../base/wording.ts';
import { ConfigError } from './error.ts';
import { jsonSchema, newConfigText } from './generated.ts';
import { LIMITS } from './limits.ts';
import { parseConfig } from './load.ts';
import { SCHEMA_FILE } from './schema/config.ts';
import { valueAt } from './schema/setting.ts';
import { withChangedItems, withItems, without, withValue } from './splice.ts';
import { parseJsonc } from './syntax.ts';
import { readTextFile, replaceFile } from './text-file.ts';

/** Writes the commented default unless the file exists, and says whether it did. Keeps the schema beside it current. */
export function writeDefaultConfig(file: string): boolean {
  const absent = !existsSync(file);
  if (absent) replaceFile(file, () => (existsSync(file) ? undefined : newConfigText()));
  const schemaFile = path.join(path.dirname(file), SCHEMA_FILE);
  const schema = `${JSON.stringify(jsonSchema(), null, 2)}\n`;
  // A schema that the user has removed stays away.
  const stale = existsSync(schemaFile) ? readFileSync(schemaFile, 'utf8') !== schema : absent;
  if (stale) replaceFile(schemaFile, () => schema);
  return absent;
}

/** Edits the config's text in one step. Throws a ConfigError, and changes nothing, unless the result is valid. */
export function editConfig(file: string, edit: (text: string) => string): void {
  if (!existsSync(file)) writeDefaultConfig(file);
  replaceFile(file, () => {
    const { text = '', lineEnd = '\n', marked = false } = readTextFile(file) ?? {};
    parseJsonc(file, text);
    const edited = edit(text);
    const saved = (marked ? '\ufeff' : '') + edited.replaceAll('\n', lineEnd);
    if (Buffer.byteLength(saved) > LIMITS.fileBytes) {
      throw new ConfigError(file, undefined, {
        reason: 'The file would grow too large. Keep snippets in files named in typing.include.',
        plainReason:
          'The file would grow too large. The manual tells how to use a long list from its own file.',
      });
    }
    parseConfig(file, edited);
    return edited === text ? undefined : saved;
  });
}

/** Sets one key, such as ['backup', 'target'], and keeps all comments. Undefined removes the key. */
export function setConfigValue(file: string, keyPath: Readonly<JSONPath>, value: unknown): void {
  editConfig(file, (text) =>
    value === undefined ? without(text, [...keyPath]) : withValue(text, [...keyPath], value),
  );
}

/** Adds the items that a list lacks, and removes those that `remove` picks. It reads the list while it holds the file. */
export function changeList<Item>(
  file: string,
  key: string[],
  add: Item[],
  remove?: (item: Item) => boolean,
): void {
  editConfig(file, (text) => {
    const list = valueAt(parseConfig(file, text), key) as Item[];
    const removed = list.flatMap((item, index) => (remove?.(item) ? [[index, undefined] as const] : []));
    const rest = withChangedItems(text, key, new Map(removed));
    const missing = add.filter((item) => !list.includes(item));
    return missing.length > 0 ? withItems(rest, key, missing) : rest;
  });
}

/** Puts the config that the agent last ran with in the place of the file. Gives the name under which that is kept. */
export function revertConfig({ configFile, stateDir }: Paths): string {
  const good = readTextFile(lastGoodConfigFile(stateDir))?.text;
  const refuse = (reason: string): ConfigError => new ConfigError(configFile, undefined, reason);
  if (good === undefined) throw refuse('No earlier settings are known. Correct the file.');
  const stamp = localTime(Date.now()).replaceAll(':', '.');
  const { dir, name, ext } = path.parse(configFile);
  const kept = path.join(dir, `${name} (${stamp})${ext}`);
  replaceFile(configFile, () => {
    const present = readFileSync(configFile);
    if (
      present
        .toString()
        .replace(/^\ufeff/, '')
        .replaceAll('\r\n', '\n') === good
    )
      throw refuse('These are the last good settings. Any error is in a file that they name: correct that.');
    writeFileSync(kept, present);
    return good;
  });
  return kept;
}
