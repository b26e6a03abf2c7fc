import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { unixTest } from '../../support/needs.ts';
import { fixture, KEEP_NONE, read, snapshotOf } from '../fixture.ts';

const tool = (name, ...args) =>
  execFileSync(name, args, { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C.UTF-8' } });
const archivesOf = (w) =>
  fs
    .readdirSync(w.target)
    .filter((name) => name.endsWith('.zip'))
    .map((name) => path.join(w.target, name));

unixTest(
  'unzip and 7-Zip extract an archive with its paths and names, and Office files are only stored',
  async () => {
    const w = fixture({ zip: true });
    w.write('Résumé 文書 😀.txt', 'text '.repeat(1000));
    w.write('sub/Report.DOCX', 'zip '.repeat(1000));
    w.write('empty.txt', '');
    await w.backups.backUp([w.docs]);
    expect(fs.readdirSync(w.target)).toEqual([
      '.deskhand',
      expect.stringMatching(/^Deskhand \d{4}-\d\d-\d\d \d{6}Z\.zip$/),
    ]);
    const [archive] = archivesOf(w);
    tool('unzip', archive, '-d', `${w.base}/unzip`);
    tool('7zz', 'x', archive, `-o${w.base}/7z`);
    for (const folder of ['unzip', '7z'])
      expect(snapshotOf(path.join(w.base, folder, w.docs))).toEqual(snapshotOf(w.docs));
    expect(tool('unzip', '-v', archive)).toMatch(/Defl.*\.txt[^]*Stored.*Report\.DOCX/);
  },
);

test('history, restore and verify see into archives, beside plain copies', async () => {
  const w = fixture({ zip: true });
  await w.open({ zip: false }).backUp([w.write('a.txt', 'one')]);
  await w.save('a.txt', 'two', 'two', 'three');
  expect(archivesOf(w)).toHaveLength(2);
  await w.open({ zip: false }).backUp([w.docs]);
  expect(read(w.copyOf('a.txt'))).toBe('three');
  expect(await w.contents('a.txt')).toEqual({ 1: 'one', 2: 'two', 3: 'three' });
  await w.expectWhole();
});

unixTest("a command's archive holds all its files, and the agent's only those that changed", async () => {
  const w = fixture({ zip: true });
  w.write('same.txt', 'same');
  const entries = [];
  for (const [content, automatic] of [
    ['one', false],
    ['two', false],
    ['three', true],
  ]) {
    w.write('a.txt', content);
    const { files } = await w.backups.backUp([w.docs], { automatic });
    entries.push(tool('unzip', '-Z1', files[0].copy).trim().split('\n').length);
  }
  expect(entries).toEqual([2, 2, 1]);
  expect(await w.contents('same.txt')).toEqual({ 1: 'same' });
  await w.open({ retention: KEEP_NONE }).prune();
  expect(archivesOf(w)).toHaveLength(2);
  await w.expectWhole();
});

test.each([
  [
    'has a byte changed',
    (file) => fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replace('content', 'c0ntent'), 'latin1'),
  ],
  ['is cut off', (file) => fs.truncateSync(file, 50)],
  ['is gone', (file) => fs.rmSync(file)],
])('an archive that %s is named, and the next backup replaces it', async (_, harm) => {
  const w = fixture({ zip: true });
  const { copy } = await w.save('a.docx', 'content');
  harm(copy);
  const { problems, summary } = await w.backups.verify();
  expect(problems).toMatchObject([{ version: 1, copy }, { path: copy }]);
  expect(summary).toContain('1 copy is damaged or missing');
  expect((await w.backups.restore(w.doc('a.docx'), { output: w.doc('out') })).files[0].reason).toBe(
    'damaged',
  );
  await w.backups.backUp([w.docs]);
  await w.expectWhole();
  expect(await w.contents('a.docx')).toEqual({ 1: 'content' });
});
