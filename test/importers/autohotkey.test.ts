import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../scripts/lib/project.mjs';
import { toConfig } from '../../src/config/own-snippets.ts';
import { engineFor } from '../typing/typed.ts';
import { ENCODINGS, including } from '../config/files.ts';

const fixture = (name) => path.join(root, 'test', 'fixtures', name);
// What AutoHotkey 2.0.7 left in a text box for these keys, with hotstrings.ahk loaded.
const recorded = JSON.parse(readFileSync(fixture('hotstrings.json'), 'utf8'));
const inPlace = await engineFor({ include: [fixture('hotstrings.ahk')] });
const copied = await engineFor({ snippets: JSON.parse(JSON.stringify(inPlace.snippets.map(toConfig))) });

test('the whole script loads', () => expect(inPlace.skipped).toEqual([]));

test.each(recorded)('%j gives %j, in place and copied', (keys, text) => {
  expect([inPlace.typed(keys), copied.typed(keys)]).toEqual([text, text]);
});

test.each(Object.entries(ENCODINGS))('saved as %s, it gives the same snippets', async (_, encode) => {
  const { snippets } = await including({ 'a.ahk': encode(readFileSync(fixture('hotstrings.ahk'), 'utf8')) });
  expect(snippets).toEqual(inPlace.snippets);
});

test('what needs code is reported with its line, and the rest loads', async () => {
  const lines = [
    ['::ok::fine'],
    [':X:run::Run "calc"', /runs code/],
    ['::date::', /runs code/],
    ['{'],
    ['  Send FormatTime()'],
    ['}'],
    ['::hi::Hello!', /"!" presses Alt. Write \{!\}/],
    ['::up::{Up}', /\{Up\} is not text/],
    ['::far::a{Left 2}', /beyond its own text/],
    ['::big::{a 99999}', /longer than/],
    ['::a`nb::c', /across Enter/],
    ['^j::Send "x"', /runs code/],
    ['Hotstring("::x", "y")', /runs code/],
    ['::half', /not a whole hotstring/],
    ['#HotIf GetKeyState("CapsLock", "T")'],
    ['::caps::x', /condition is code/],
    ['#HotIf'],
    ['::last::too'],
    ['::open::', /never closed/],
    ['('],
  ];
  const { typed, skipped, folder } = await including({ 'a.ahk': lines.map(([text]) => text).join('\n') });
  const file = path.join(folder, 'a.ahk');
  expect(skipped).toMatchObject(
    lines.flatMap(([, reason], at) =>
      reason ? [{ file, line: at + 1, reason: expect.stringMatching(reason) }] : [],
    ),
  );
  expect(typed('ok run date caps last ')).toBe('fine run date caps too ');
});

test('end characters hold for the whole script, and #Include is followed once', async () => {
  const { typed, files } = await including({
    'a.ahk': '::a::1\n#Include "%A_ScriptDir%\\b.ahk"\n#Include <Library>\n#Hotstring EndChars @`t',
    'b.ahk': '#Include a.ahk\n::b::2',
  });
  expect(typed('a a@b{Tab}')).toBe('a 1@2\t');
  expect(files.map((file) => path.basename(file))).toEqual(['a.ahk', 'b.ahk']);
});

test.each([
  ['#HotIf WinActive("ahk_exe Word.exe") or WinActive("ahk_exe b.exe")', ['x ', 'a ']],
  ['#HotIf !WinActive("ahk_exe word.exe")', ['a ', 'x ']],
  ['#IfWinActive, ahk_exe word.exe', ['x ', 'a ']],
  ['#IfWinNotActive ahk_exe word.exe', ['a ', 'x ']],
])('%s confines hotstrings to programs', async (directive, results) => {
  const { corrector, typed } = await including({ 'a.ahk': `${directive}\n::a::x` });
  const typedIn = (app) => (corrector.enter({ app, rules: new Set(['snippets']) }), typed('a '));
  expect(['word.exe', 'other.exe'].map(typedIn)).toEqual(results);
});

test('version 1 keeps the indent of a section, and ends exceptions with a bare return', async () => {
  const script =
    '#NoEnv\n::s::\n(\n  a\n)\n::pad::b `\n#Hotstring B0\n::sign::\n  return\n#Hotstring B\n:?:ign::ing';
  expect((await including({ 'a.ahk': script })).typed('s.pad.sign goign ')).toBe('  a.b .sign going ');
});

test('too many entries, and includes that nest too deep, are refused', async () => {
  const many = await including({ 'a.ahk': '::a::b\n'.repeat(500_001) });
  expect([many.snippets, many.skipped]).toMatchObject([
    [],
    [{ reason: expect.stringContaining('500000 entries') }],
  ]);
  const chain = Array.from({ length: 40 }, (_, at) => [`${at}.ahk`, `::t${at}::x\n#Include ${at + 1}.ahk`]);
  const deep = await including(Object.fromEntries(chain));
  expect([deep.snippets.length, deep.skipped]).toMatchObject([
    32,
    [{ reason: expect.stringContaining('32 deep') }],
  ]);
});

test.each([
  ['::a::\nSend Viele Grüße\nreturn', 'A x', 'Viele Grüßex'],
  [
    '::a::\n::b::\nSendInput, one`, two{Enter}\nSleep, 50\nSendRaw 100`%!\nReturn',
    'a b.',
    'one, two\n100%!one, two\n100%!',
  ],
  ['#NoEnv\n::a::\nSend "q"%A_EndChar%\nreturn', 'a,', '"q",'],
  ['::a::\nSend, % "say ""hi"""\nreturn', 'a ', 'say "hi"'],
  ['::a::\nSendRaw,\n(\none!\ntwo\n)\nreturn', 'a ', 'one!\ntwo'],
  ['::a::\n{\n  Send "<b></b>"\n  Send("{Left 4}")\n}', 'a x', '<b>x</b>'],
  ['::b::\n::a:: {\n  SendText \'a "b"!\' . "`"" A_EndChar\n  return\n}', 'a.b ', 'a "b"!".a "b"!" '],
  [':X:a::Send "hi"', 'a ', 'hi'],
  [':B0X:wrod::f("word") ; a comment', 'wrod, Wrod ', 'word, Word '],
  ['#Hotstring B0X\n:*?:tt::f("C++{}", 0, 1)', 'att', 'aC++{}'],
])('%j only sends text', async (script, keys, text) => {
  const { typed, skipped } = await including({ 'a.ahk': script });
  expect([skipped, typed(keys)]).toEqual([[], text]);
});

test.each([
  '::a::\nSend %Clipboard%\nreturn',
  '::a::\nSend one\nRun calc\nreturn',
  '::a::\nSend one',
  '::a::\n{\nSend name\n}',
  '::a::\n{\nSend "one" name\n}',
  '::a::\n{\nif ready\nSend "one"\n}',
  ':X:a::f("one")',
  ':B0X:a::f("one" name)',
  ':B0X:a::f("one"), Run("calc")',
])('%j does more, and is skipped', async (script) => {
  const { snippets, skipped } = await including({ 'a.ahk': script });
  expect([snippets, skipped]).toMatchObject([
    [],
    [{ line: 1, reason: expect.stringContaining('runs code') }],
  ]);
});
