import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { cliPath, deskhand } from '../support/cli.ts';
import { folderWith } from './files.ts';

function homeWith(files = {}) {
  const home = folderWith(files);
  const file = path.join(home, 'config.json');
  const run = (...args) => deskhand(home, args, { cwd: home });
  return {
    home,
    file,
    run,
    json: (...args) => JSON.parse(run(...args, '--json').stdout),
    text: () => readFileSync(file, 'utf8'),
  };
}

test('try takes a text, keys, a program or lines, and writes nothing', () => {
  const { home, file, run, json } = homeWith();
  expect(run('try', '-40F {Left} 1/2').stdout).toBe('-40°F {Left} ½\n');
  expect(json('try', '--keys', '{{}125{Left}F')).toEqual([{ typed: '{{}125{Left}F', result: '{12F5' }]);
  expect(deskhand(home, ['try'], { input: '\ufeff5C\r\n\r\nm2' }).stdout).toBe('5°C\n\nm²\n');
  expect(run('try', '--keys', '{secret}')).toMatchObject({
    status: 2,
    stderr: expect.not.stringContaining('secret'),
  });
  expect(run('try', '--app', 'cmd', '5C')).toMatchObject({
    stdout: '5C\n',
    stderr: expect.stringContaining('terminal'),
  });
  expect(run('try', '--kyes').status).toBe(2);
  expect(existsSync(file)).toBe(false);
});

test('snippets are added, listed and removed, and the comments stay', () => {
  const original = '{\n  "typing": {\n    "snippets": [\n      // mine\n    ] // end\n  }\n}\n';
  const { run, json, text, file } = homeWith({ 'config.json': original });
  expect(run('snippet', 'add', 'dir', 'C:\\temp\\new')).toMatchObject({ status: 0, stderr: '' });
  run('snippet', 'add', ':sig', 'Q:\\nada', '--immediate', '--escapes', '--app', 'Outlook');
  expect(run('try', '--app', 'outlook.exe', 'dir :sig').stdout).toBe('C:\\temp\\new Q:\nada\n');
  expect(run('snippet', 'add', 'dir', 'x')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(run('snippet', 'add', '(', 'x', '--regex')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('RE2'),
  });
  run('snippet', 'add', 'dir', 'x', '--force');
  expect(json('snippet', 'list')).toEqual([
    { trigger: 'dir', replace: 'x', file },
    { trigger: ':sig', replace: 'Q:\nada', immediate: true, apps: ['outlook.exe'], file },
  ]);
  for (const trigger of ['dir', ':sig']) expect(run('snippet', 'remove', trigger).status).toBe(0);
  expect(run('snippet', 'remove', 'dir').status).toBe(1);
  expect(text()).toBe(original);
});

test('snippet add warns of shadows in both directions, and only of real ones', () => {
  const typing = { snippets: [{ trigger: ':a', replace: 'x', immediate: true }], include: ['a.ahk'] };
  const { json, run } = homeWith({
    'config.json': JSON.stringify({ typing }),
    'a.ahk': '\n::btw::by the way',
  });
  const warnings = (...args) => json('snippet', 'add', ...args).warnings.join();
  expect(warnings(':ab', 'y')).toContain('":ab" is shadowed by ":a"');
  expect(warnings('b', 'y')).toBe('');
  expect(warnings('bt', 'y', '--immediate')).toMatch(/^"btw" \(.*a\.ahk, line 2\) is shadowed by "bt"/);
  expect(warnings('m2', 'y')).toBe('');
  expect(warnings('नमस्ते', 'y')).toContain('can never fire');
  expect(run('snippet', 'add', '', 'x')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('trigger is empty'),
  });
  expect(run('snippet', 'remove', 'btw').stderr).toContain('a.ahk, line 2');
});

test('commands that run at once lose no snippet', async () => {
  const { home, json } = homeWith();
  const triggers = ['a', 'b', 'c', 'd'];
  const env = { ...process.env, DESKHAND_HOME: home };
  await Promise.all(
    triggers.map((trigger) =>
      promisify(execFile)(process.execPath, [cliPath, 'snippet', 'add', trigger, 'x'], { env }),
    ),
  );
  expect(
    json('snippet', 'list')
      .map(({ trigger }) => trigger)
      .sort(),
  ).toEqual(triggers);
});

test('import copies once, and reports what it skips', () => {
  const { run, json, file } = homeWith({
    'a.ahk': '::btw::by the way\n:X:c::Run "calc"\n:T:m::$|$ C:\\temp',
    'b.yml': '',
  });
  expect(json('import', 'a.ahk', '--dry-run').imported).toBe(2);
  expect(existsSync(file)).toBe(false);
  expect(run('import', 'a.ahk')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('a.ahk, line 2'),
  });
  expect(json('import', 'a.ahk')).toMatchObject({ imported: 0, alreadyPresent: 2, skipped: [{ line: 2 }] });
  expect(run('try', 'Btw m').stdout).toBe('By the way $|$ C:\\temp\n');
  expect(['gone.ahk', 'b.yml'].map((name) => run('import', name).status)).toEqual([2, 2]);
  expect(json('import', 'config.json')).toMatchObject({ imported: 0, alreadyPresent: 2 });
});

test('config path, check and edit', () => {
  const { home, file, run, json } = homeWith({
    'bad.json': '{\n"tpying": {} }',
    'part.json': '{"typing":{"include":["x.yml"]}}',
  });
  expect(run('config', 'path').stdout).toBe(`${file}\n`);
  expect(json('config', 'check')).toMatchObject({ valid: true, exists: false });
  expect(run('config', 'check', 'bad.json')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/line 2: tpying.*"typing"/),
  });
  expect(json('config', 'check', 'bad.json').valid).toBe(false);
  expect(run('config', 'check', 'part.json').status).toBe(3);
  const script = "console.log(fs.readFileSync(process.argv[1], 'utf8').match(/^.*schema/gm).length)";
  const VISUAL = `"${process.execPath}" -e "${script}"`;
  const edited = deskhand(home, ['config', 'edit'], { env: { VISUAL } });
  expect(edited).toMatchObject({ status: 0, stdout: expect.stringMatching(/^1\n.* is valid/) });
});

test('config check names hidden triggers and passes, but fails for one that cannot fire at all', () => {
  const files = {
    'a.csv': 'btw,one\nBTW,two\n:ab,three',
    'b.yml': 'matches: [{trigger: ":a", replace: x}, {trigger: ":a", replace: y}]',
  };
  const dead = {
    snippets: [
      { trigger: 'नमस्ते', replace: 'hello' },
      { trigger: 'a\u200bb', replace: 'c' },
    ],
  };
  const { run, json } = homeWith({
    ...files,
    'config.json': JSON.stringify({ typing: { include: Object.keys(files) } }),
    'dead.json': JSON.stringify({ typing: dead }),
  });
  expect(run('config', 'check')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Shadowed: 2.'),
  });
  expect(json('config', 'check').shadowed).toMatchObject([
    { line: 2, reason: expect.stringMatching(/^"BTW" is shadowed by "btw" \(.*a\.csv, line 1\)/) },
    { line: 3, reason: expect.stringContaining('":ab" is shadowed by ":a"') },
  ]);
  expect(run('config', 'check', 'dead.json')).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/never fire.*\n.*U\+200B/),
  });
});

test('import takes a folder, and hotstrings behind a condition only on request', () => {
  const { run, json } = homeWith({ 'lists/a.ahk': '#HotIf Busy()\n::a::one', 'lists/b.csv': 'b,two' });
  expect(run('import', 'lists')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('--ignore-conditions'),
  });
  expect(json('import', 'lists/*', '--ignore-conditions')).toMatchObject({
    imported: 1,
    alreadyPresent: 1,
    skipped: [],
  });
  expect(run('try', 'a b').stdout).toBe('one two\n');
  expect([run('import').status, run('import', 'lists', '--word').status]).toEqual([2, 2]);
});

test('an export imports again as it was, and replaces no file unasked', () => {
  const snippets = [{ trigger: '=x', replace: ' =1+1\n{{field:A}}', label: 'Sum', immediate: true }];
  const [from, to] = [homeWith({ 'config.json': JSON.stringify({ typing: { snippets } }) }), homeWith()];
  const file = path.join(to.home, 'out.csv');
  expect(from.json('snippet', 'export', file).exported).toBe(1);
  expect(from.run('snippet', 'export').stdout).toBe(readFileSync(file, 'utf8'));
  expect(
    [[file], [file, '--force'], ['a.xlsx']].map((args) => from.run('snippet', 'export', ...args).status),
  ).toEqual([2, 0, 2]);
  expect(to.run('import', file).status).toBe(0);
  expect(to.run('snippet', 'export').stdout).toBe(readFileSync(file, 'utf8'));
  expect(from.json('import', file)).toMatchObject({ imported: 0, alreadyPresent: 1 });
});

test('a config of version 1 goes on typing the later marks as text, and takes new snippets that use them', () => {
  const snippets = [{ trigger: 'old', replace: '{{clipboard}} {{field:Name=Ada}} {{date:%%}}' }];
  const { run, json, text } = homeWith({
    'config.json': JSON.stringify({ version: 1, typing: { snippets } }),
  });
  expect(run('snippet', 'add', 'new', 'dear {{field:Name=Ada}}').status).toBe(0);
  expect(run('try', 'old new ').stdout).toBe('{{clipboard}} {{field:Name=Ada}} % dear Ada \n');
  expect(JSON.parse(text())).toMatchObject({ version: 1, typing: { snippets: [snippets[0], {}] } });
  expect(json('config', 'check')).toMatchObject({
    warnings: [],
    notes: [{ line: 1, reason: expect.stringContaining('Write "version": 2') }],
  });
});

test.each([
  [2, []],
  [undefined, [{ reason: expect.stringContaining('are filled in') }]],
])('with version %s they are marks', (version, notes) => {
  const snippets = [{ trigger: 'hi', replace: 'dear {{field:Name=Ada}}' }];
  const { run, json } = homeWith({ 'config.json': JSON.stringify({ version, typing: { snippets } }) });
  expect(run('try', 'hi ').stdout).toBe('dear Ada \n');
  expect(json('config', 'check').notes).toMatchObject(notes);
});
