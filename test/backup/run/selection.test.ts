import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Selection } from '../../../src/backup/run/selection.ts';
import { meansPlaceholder } from '../../../src/windows/files/ntfs.ts';
import { unixTest } from '../../support/needs.ts';
import { fixture } from '../fixture.ts';

test.each([
  [{}, '/d/Memo.docx', undefined],
  [{}, '/d/20260314', undefined],
  [{}, '/d/~$Memo.docx', 'temporary'],
  [{}, '/d/.~lock.Memo.odt#', 'temporary'],
  [{}, '/d/~WRL0001.TMP', 'temporary'],
  [{}, '/d/5A3F1C00', 'temporary'],
  [{}, '/d/node_modules/x/readme.md', 'temporary'],
  [{}, '/d/.849C9593-D756-4E56-8D6E-42412F2A707B', 'temporary'],
  [{}, '/u/INetCache/Content.Outlook/X/Form.docx', 'temporary'],
  [{ watch: ['/u', '/u/.cache/notes'] }, '/u/.cache/notes/a.doc', undefined],
  [{ watch: ['/u/INetCache'] }, '/u/INetCache/a.doc', undefined],
  [{ watch: ['/u/.cache/notes'] }, '/u/.cache/notes/node_modules/a.doc', 'temporary'],
  [{}, '/backups/d/Memo.docx', 'backup-folder'],
  [{}, '/backups2/Memo.docx', undefined],
  [{ exclude: ['*.ISO'] }, '/d/.hidden/a.iso', 'excluded'],
  [{ exclude: ['Drafts\\old'] }, '/d/drafts/old/x/a.doc', 'excluded'],
  [{ exclude: ['Drafts/old'] }, '/d/drafts/older/a.doc', undefined],
  [{ exclude: ['/d/Tax (2020)/'] }, '/d/Tax (2020)/a.doc', 'excluded'],
  [{ exclude: ['/d/tax'] }, '/e/d/tax/a.doc', undefined],
  [{ include: ['*.{docx,xlsx}'] }, '/d/a.xlsx', undefined],
  [{ include: ['*.docx'] }, '/d/a.txt', 'excluded'],
  [{ include: ['*.docx'], exclude: ['secret*'] }, '/d/secret.docx', 'excluded'],
  [{ maxFileSizeMB: 1 }, '/d/a.doc', 'size-limit'],
])('with %j, %s is skipped as: %s', async (settings, file, reason) => {
  const selection = await Selection.of({ include: [], exclude: [], ...settings }, [
    path.normalize('/backups'),
  ]);
  expect(selection.skipsFile(path.normalize(file), 2_000_000)).toBe(reason);
});

test("the user's own choice of a file overrides the selection, and the agent's does not", async () => {
  const w = fixture({ exclude: ['*.iso'] });
  const file = w.write('a.iso', 'a');
  expect((await w.backups.backUp([w.docs])).counts.skipped).toBe(1);
  expect((await w.backups.backUp([file], { automatic: true })).counts.skipped).toBe(1);
  expect((await w.backups.backUp([file])).counts.copied).toBe(1);
});

test('the agent backs up an edited attachment, and a save in a watched folder below a cache', async () => {
  const w = fixture();
  const files = ['INetCache/Form.docx', '.cache/notes/a.txt', '.cache/other/b.txt'].map((name) =>
    w.write(name, name),
  );
  const backups = w.open({ watch: [w.doc('.cache/notes'), '%UNSET_NAME%'] });
  const report = await backups.backUp(files, { automatic: true });
  expect(Object.fromEntries(report.files.map(({ path, status }) => [files.indexOf(path), status]))).toEqual({
    0: 'copied',
    1: 'copied',
    2: 'skipped',
  });
});

test('a cloud placeholder is skipped and counted', async () => {
  const w = fixture();
  const cloud = w.write('cloud.docx', 'a');
  w.write('local.docx', 'b');
  const { summary } = await w
    .open({ platform: { isPlaceholder: (file) => file === cloud } })
    .backUp([w.docs]);
  expect(summary).toMatch(/^Backed up 1 file .*1 skipped \(1 online-only file\)\.$/);
  expect([0x400020, 0x40000, 0x1000, 0x420, 0xffffffff].map(meansPlaceholder)).toEqual([
    true,
    false,
    true,
    false,
    false,
  ]);
});

unixTest('a target inside the source is not backed up into itself, and links cause no loop', async () => {
  const w = fixture();
  w.write('a.txt', 'a');
  fs.symlinkSync(w.docs, w.doc('loop'));
  fs.symlinkSync(w.docs, path.join(w.base, 'alias'));
  const backups = w.open({ target: path.join(w.base, 'alias', 'Backups'), stateDir: w.doc('state') });
  await backups.backUp([w.docs]);
  expect((await backups.backUp([w.docs, w.doc('a.txt')])).counts).toMatchObject({ copied: 0, unchanged: 1 });
});

test('a run in which everything fails says so in a whole sentence', async () => {
  const w = fixture();
  expect((await w.backups.backUp([w.doc('absent.txt')])).summary).toBe('1 file could not be backed up.');
});
