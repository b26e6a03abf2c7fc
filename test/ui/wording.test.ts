// The window and the tray are for people who have never seen a terminal.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../../scripts/lib/project.mjs';
import { SETTINGS } from '../../src/config/schema/config.ts';

const JARGON = /\bdeskhand [a-z]|(^|\s)--[a-z]|\b(config|shadowed|caret)\b|\b(backup|typing)\.[a-z]/;

const nameOf = (node) => (ts.isPropertyAssignment(node) || ts.isVariableDeclaration(node)) && node.name.text;

const PLAIN_TWINS = new Map([
  ['message', 'plainMessage'],
  ['reason', 'plainReason'],
]);

/** Whether the node is a wording for the command line alone, as src/backup/messages.ts has them. */
const isForCommandLine = (node) =>
  nameOf(node) === 'command' ||
  (PLAIN_TWINS.has(nameOf(node)) &&
    node.parent.properties?.some((each) => nameOf(each) === PLAIN_TWINS.get(nameOf(node))));

const sourcesIn = (...folders) =>
  folders
    .flatMap((folder) =>
      fs
        .readdirSync(path.join(root, folder), { recursive: true })
        .map((name) => path.join(root, folder, name)),
    )
    .filter((file) => file.endsWith('.ts'));

/** The texts in a source file that have more than one word, and so are meant for people. */
function sentencesIn(file) {
  const found = [];
  const visit = (node) => {
    if (isForCommandLine(node)) return;
    const pieces = ts.isTemplateExpression(node)
      ? [node.head, ...node.templateSpans.map(({ literal }) => literal)]
      : ts.isStringLiteralLike(node)
        ? [node]
        : [];
    const text = pieces.map((piece) => piece.text).join('X');
    if (text.includes(' ')) found.push(text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true));
  return found;
}

test('no text of the window or the tray has a command or a word of the trade', () => {
  const files = sourcesIn('src/ui', 'src/agent/window', 'src/agent/tray');
  const labels = SETTINGS.flatMap(({ label = '', offer = '', choices = [] }) => [
    label,
    offer,
    ...choices.map(([, text]) => text),
  ]);
  const texts = [...files.flatMap(sentencesIn), ...labels];
  expect(texts).toContain('Pause corrections');
  expect(texts.filter((text) => JARGON.test(text.replaceAll('&', '')))).toEqual([]);
});

test('each message of the store that names a command or a setting has a plain wording too', () => {
  const isStyleSheet = (file) => file.endsWith('style.ts');
  const texts = sourcesIn('src/backup', 'src/agent/backup')
    .filter((file) => !isStyleSheet(file))
    .flatMap(sentencesIn);
  expect(texts).toContain('Its copy is damaged or missing.');
  expect(texts.filter((text) => JARGON.test(text))).toEqual([]);
});

test.each([
  ['src/importers', []],
  // Only `snippet add` warns of this.
  ['src/typing/snippets', ['X is shadowed by X, which fires first. Change one of them.']],
  // The first has a `plainMessage` in its class, and only commands need a running agent.
  [
    'src/agent/control',
    [expect.stringContaining('does not answer'), expect.stringContaining('is not running')],
  ],
])('whatever %s says to the window has a plain wording', (folder, forCommandLine) => {
  const texts = sourcesIn(folder).flatMap(sentencesIn);
  expect(texts.filter((text) => JARGON.test(text))).toEqual(forCommandLine);
});

test('so has a file that cannot be read or written', () => {
  const texts = ['write.ts', 'text-file.ts'].flatMap((name) =>
    sentencesIn(path.join(root, 'src/config', name)),
  );
  expect(texts).toContainEqual(expect.stringContaining('choose its language in Settings'));
  expect(texts.filter((text) => JARGON.test(text))).toEqual([]);
});

test('so have the checks that "Check this computer" makes', () => {
  const texts = ['examine.ts', 'backup.ts', 'typing.ts'].flatMap((name) =>
    sentencesIn(path.join(root, 'src/agent/doctor', name)),
  );
  // These two name checks that only `doctor --full` makes.
  expect(texts.filter((text) => JARGON.test(text))).toEqual(['caret: WPF', 'caret: Word']);
});
