import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { localTime } from '../../src/base/wording.ts';
import { tableOf } from '../../src/ui/history/document-table.ts';
import { VersionsPane } from '../../src/ui/history/versions-pane.ts';
import { paragraph, wordFile } from '../backup/diff/files.ts';
import { filesBelow, KEEP_NONE, MINUTE, read, refuseNewFilesIn, setClock } from '../backup/fixture.ts';
import { soon, stage } from './stage.ts';

const changes = (page) => page.view.changes.rich.map(({ text }) => text).join('');

async function withDrafts(name = 'Memo.txt') {
  const world = stage();
  await world.save(name, 'price 100', 'price 110', 'price 120');
  const { page, main } = await world.show('history');
  await soon(() => changes(page)).toContain('From version 2 to version 3');
  return { world, page, main };
}

test('it opens at the draft before the newest, and shows what changed since, or in a version itself', async () => {
  const { page } = await withDrafts();
  expect(page.column('versions', 1)).toEqual(['3 (newest)', '2', '1']);
  expect(changes(page)).toContain('– price 110\n+ price 120');
  await page.select('versions', 2);
  expect(changes(page)).toContain('– price 100\n+ price 120');
  await page.check('againstNewest', false);
  expect(changes(page)).toBe('Version 1 is the earliest.\n+ price 100');
});

test("the selected document's whole path is told, since the list may shorten its name", async () => {
  const { world, page } = await withDrafts();
  expect(page.view.message.text).toBe(world.doc('Memo.txt'));
});

test('Restore keeps what it replaces, and Restore as leaves the document alone', async () => {
  const { world, page } = await withDrafts();
  page.answers.push(world.doc('Copy.txt'));
  await page.click('restoreAs');
  expect(page.questions).toMatchObject([{ kind: 'save', folder: world.docs, name: 'Memo (version 2).txt' }]);
  expect([read(world.doc('Copy.txt')), read(world.doc('Memo.txt'))]).toEqual(['price 110', 'price 120']);
  await page.click('restore');
  expect(page.view.message.text).toMatch(/^Restored version 2, saved 2023-[^,]+, to .*Memo\.txt\. What/);
  const [, kept] = /is beside it, as (.*\.txt)\./.exec(page.view.message.text);
  expect([read(world.doc('Memo.txt')), read(world.doc(kept))]).toEqual(['price 110', 'price 120']);
});

test('Restore right after choosing another document restores that one', async () => {
  const world = stage();
  await world.save('a.txt', 'a1', 'a2');
  await world.save('b.txt', 'b1', 'b2');
  const { page } = await world.show('history');
  await soon(() => changes(page)).toContain('b1');
  await Promise.all([page.select('documents', 1), page.click('restore')]);
  expect([read(world.doc('a.txt')), read(world.doc('b.txt'))]).toEqual(['a1', 'b2']);
});

test('an open document is not restored over, and Restore as is offered', async () => {
  const { world, page } = await withDrafts();
  world.services.backups.openAmong = async ({ files }) => files.filter((file) => file.endsWith('Memo.txt'));
  page.answers.push(0, world.doc('Other.txt'));
  await page.click('restore');
  expect(page.questions[0].heading).toBe('Memo.txt is open in a program');
  expect([read(world.doc('Memo.txt')), read(world.doc('Other.txt'))]).toEqual(['price 120', 'price 110']);
});

test('Open gives a read-only copy under a name of its own, which is never backed up', async () => {
  const { world, page } = await withDrafts();
  await page.click('open');
  const [[, copy]] = world.desktop.opened;
  expect([path.basename(copy), read(copy), fs.statSync(copy).mode & 0o222]).toEqual([
    'Memo (version 2).txt',
    'price 110',
    0,
  ]);
  expect(JSON.parse(world.cli('backup', path.dirname(copy), '--json').stdout).counts.copied).toBe(0);
});

test('where Controlled Folder Access refuses a restore, it is named, and Restore as is offered', async () => {
  const { world, page } = await withDrafts();
  refuseNewFilesIn(world.docs);
  page.answers.push(0, path.join(world.base, 'Other.txt'));
  await page.click('restore');
  expect(page.questions[0].text).toContain('Controlled Folder Access');
  expect([read(world.doc('Memo.txt')), read(world.base, 'Other.txt')]).toEqual(['price 120', 'price 110']);
});

test('Open asks before it runs a script', async () => {
  const { world, page } = await withDrafts('run.bat');
  await page.click('open');
  expect([page.questions[0].heading, world.desktop.opened]).toEqual(['run.bat is a program', []]);
});

test('the search ignores accents and knows former names, and a deleted document comes back', async () => {
  const world = stage();
  world.write('Tax/Résumé.txt', 'me');
  world.write('Plans/Old name.txt', 'plans');
  world.write('Plans/Gone.txt', 'gone');
  await world.backups.backUp([world.docs]);
  fs.renameSync(world.doc('Plans/Old name.txt'), world.doc('Plans/New.txt'));
  fs.rmSync(world.doc('Plans/Gone.txt'));
  await world.backups.backUp([world.docs]);
  const { page } = await world.show('history');
  await soon(() => page.view.count.text).toBe('3 documents');
  const found = async (query) => (await page.type('search', query), page.column('documents').sort());
  expect([await found('tax RESUME'), await found('old name'), await found('zzz')]).toEqual([
    ['Résumé.txt'],
    ['New.txt'],
    [],
  ]);
  expect(page.view).toMatchObject({
    restore: { enabled: false },
    documents: { empty: expect.stringContaining('matches') },
  });
  await page.select(
    'folders',
    page.view.folders.tree.findIndex(({ label }) => label === 'Plans'),
  );
  expect(await found('')).toEqual(['Gone.txt (deleted)', 'New.txt']);
  await found('gone');
  await page.click('restore');
  expect(read(world.doc('Plans/Gone.txt'))).toBe('gone');
});

test('a new version shows by itself, and the chosen one stays chosen', async () => {
  const world = stage();
  await world.save('Memo.txt', 'one', 'two');
  const { page, session } = await world.show('history');
  await soon(() => page.view.versions.selected).toBe(1);
  await world.save('Memo.txt', 'three');
  await session.poll();
  await soon(() => [page.column('versions', 1), page.view.versions.selected]).toEqual([
    ['3 (newest)', '2', '1'],
    2,
  ]);
});

test.each([
  ['its first document stays chosen while it is in sight', 1, false, 'Old.txt'],
  ['none is chosen once that is far down', 9, false, undefined],
  ["the user's own choice is followed", 9, true, 'Old.txt'],
])('when a kept list gives way to the present one, %s', async (_, newer, chooses, chosen) => {
  const world = stage();
  await world.save('Old.txt', 'old');
  const kept = await world.services.listing.documents({ backup: world.config().backup });
  world.services.cached.documents(world.target).write(kept, 5000);
  for (let at = 0; at < newer; at++) await world.save(`New ${at}.txt`, `new ${at}`);
  const { page } = await world.show('history');
  expect(page.view.count.text).toBe('1 document, as last read');
  if (chooses) await page.select('documents', 0);
  await soon(() => page.view.count.text).toBe(`${newer + 1} documents`);
  expect(page.column('documents')[page.view.documents.selected]).toBe(chosen);
});

test('a refresh selects no other document or version when the selected one has gone', async () => {
  const { world, page } = await withDrafts();
  await world.save('Other.txt', 'other');
  await world.open({ retention: KEEP_NONE }).prune();
  await page.screen.reload();
  expect([page.column('versions', 1), page.view.versions.selected]).toEqual([['3 (newest)'], -1]);
  await world.backups.forget(world.doc('Memo.txt'));
  await page.screen.reload();
  expect([page.column('documents'), page.view.documents.selected, page.view.restore.enabled]).toEqual([
    ['Other.txt'],
    -1,
    false,
  ]);
});

test("it shows each file's own date and the room of its versions, and can put the largest first", async () => {
  const world = stage();
  await world.save('Big.txt', 'a'.repeat(1024), 'b'.repeat(2048));
  await world.save('Small.txt', 'small');
  const { page } = await world.show('history');
  await soon(() => page.column('documents')).toEqual(['Small.txt', 'Big.txt']);
  await page.check('largestFirst', true);
  const { mtimeMs } = fs.statSync(world.doc('Big.txt'));
  expect(page.rows('documents')[0].slice(2)).toEqual([localTime(mtimeMs, 'minute'), '2', '3.0 KB']);
  expect([page.rows('versions')[0], page.view.total.text]).toEqual([
    [localTime(mtimeMs), '2 (newest)', '2.0 KB'],
    'Their versions take 3.0 KB.',
  ]);
});

test('for a file that is missing, Restore takes the newest version, although no backup has noticed', async () => {
  const world = stage();
  await world.save('Memo.txt', 'one', 'two');
  fs.rmSync(world.doc('Memo.txt'));
  const { page } = await world.show('history');
  await soon(() => page.view.restore.enabled).toBe(true);
  await page.click('restore');
  expect(read(world.doc('Memo.txt'))).toBe('two');
});

async function keepDialog(page) {
  page.inner = undefined;
  const done = page.click('keep');
  await soon(() => page.inner).toBeDefined();
  return Object.assign(page.inner, { done });
}

test('a version is kept with a note, outlasts pruning, and is let go again', async () => {
  const { world, page } = await withDrafts();
  const dialog = await keepDialog(page);
  await dialog.type('note', 'As sent');
  await Promise.all([dialog.click('ok'), dialog.done]);
  await world.open({ retention: KEEP_NONE }).prune();
  await page.screen.reload();
  expect([page.column('versions', 1), page.view.about.text]).toEqual([
    ['3 (newest)', '2 (kept)'],
    'Kept: As sent',
  ]);
  const again = await keepDialog(page);
  await Promise.all([again.click('release'), again.done]);
  expect(page.column('versions', 1)).toEqual(['3 (newest)', '2']);
});

test('Remove asks first, leaves the file alone, and can leave it out from then on', async () => {
  const { world, page } = await withDrafts();
  await page.click('remove');
  expect([page.questions[0].text, page.column('documents')]).toEqual([
    expect.stringContaining('3 versions'),
    ['Memo.txt'],
  ]);
  page.answers.push(1);
  await page.click('remove');
  expect([page.column('documents'), read(world.doc('Memo.txt')), world.config().backup.exclude]).toEqual([
    [],
    'price 120',
    [world.doc('Memo.txt')],
  ]);
});

test('a path is revealed, and shown in its folder', async () => {
  const world = stage();
  for (const name of ['Tax/2025/a.txt', 'Tax/2025/b.txt', 'Plans/c.txt']) await world.save(name, name);
  const { page } = await world.show('history');
  await page.screen.reveal(world.doc('Tax/2025/a.txt'));
  await page.click('show');
  expect(world.desktop.opened).toEqual([['explorer', world.doc('Tax/2025/a.txt')]]);
  await page.screen.reveal(world.doc('Tax'));
  expect(page.column('documents')).toEqual(['b.txt', 'a.txt']);
  await page.screen.reveal(world.doc('New.txt'));
  expect(page.view).toMatchObject({
    restore: { enabled: false },
    message: { text: expect.stringContaining('no backup') },
  });
});

test('each place has a history of its own, and the first that is there is shown', async () => {
  const world = stage();
  const second = path.join(world.base, 'second');
  await world.save('Memo.txt', 'on the first');
  await world.open({ target: second }).backUp([world.write('Memo.txt', 'on the second')]);
  world.write('Memo.txt', 'now');
  world.configure({ backup: { target: [world.target, second] } });
  world.report([], { targets: [{ state: 'away' }, { state: 'ready' }] });
  const { page } = await world.show('history');
  await soon(() => changes(page)).toContain('on the second');
  await page.select('places', 0);
  await page.click('restore');
  expect(read(world.doc('Memo.txt'))).toBe('on the first');
});

test('the first time, a long list shows a part, and says so, until all is read', async () => {
  const world = stage();
  for (let at = 0; at < 600; at++) world.write(`${at}.txt`, `text ${at}`);
  await world.backups.backUp([world.docs]);
  const { page } = await world.show('history');
  const counts = new Set();
  page.refresh = () => counts.add(page.view.count.text);
  await soon(() => page.view.count.text).toBe('600 documents');
  expect(counts).toContain('500 documents so far');
});

test('a kept list that still holds is not read anew, and what changed is drawn when it comes', async () => {
  const world = stage();
  await world.save('Memo.txt', 'one');
  const { listing, cached } = world.services;
  cached.documents(world.target).write(await listing.documents({ backup: world.config().backup }), 5000);
  const reading = vi.spyOn(listing, 'documents');
  const { page } = await world.show('history');
  let drawn;
  page.refresh = () => (drawn = [page.view.count.text, changes(page)]);
  await soon(() => drawn).toEqual(['1 document', expect.stringContaining('+ one')]);
  expect(reading).not.toHaveBeenCalled();
});

test('folders: a chain is one branch, a share is one root, and computers are told apart', () => {
  const branches = (...documents) =>
    tableOf(
      documents.map(([path, computer = 'A']) => ({
        path,
        computer,
        modified: '2026-01-01',
        deleted: null,
        formerPaths: [],
      })),
      null,
    )
      .folders.map(({ label, parent, path }) => [label, parent, path])
      .slice(1);
  expect(
    branches(['C:\\Users\\Ada\\x\\10\\y\\a'], ['c:\\users\\ada\\x\\9\\a'], ['D:\\a'], ['\\\\nas\\files\\a']),
  ).toEqual([
    ['\\\\nas\\files', 0, '\\\\nas\\files'],
    ['C:\\Users\\Ada\\x', 0, 'C:\\Users\\Ada\\x'],
    ['9', 2, 'c:\\users\\ada\\x\\9'],
    ['10\\y', 2, 'C:\\Users\\Ada\\x\\10\\y'],
    ['D:', 0, 'D:\\'],
  ]);
  expect(branches(['C:\\x\\a', 'A'], ['C:\\x\\a', 'B']).map(([label]) => label)).toEqual([
    'C:\\x on A',
    'C:\\x on B',
  ]);
});

test("the chosen version is not carried over to another computer's document of the same path", async () => {
  const versions = [1, 2, 3].map((version) => ({ version, time: 0 }));
  const backups = {
    versions: async () => ({ versions }),
    compare: () => Promise.reject(new Error('No text.')),
  };
  const pane = new VersionsPane({ services: { backups } }, () => {});
  await pane.show({ path: 'C:\\a', computer: 'A' });
  await pane.choose({ selected: 2 });
  await pane.show({ path: 'C:\\a', computer: 'B' });
  expect((await pane.current())[1].version).toBe(2);
});

test('while the drive is away, it shows what was last seen, and Restore says why it cannot', async () => {
  const world = stage();
  await world.save('Memo.txt', 'one', 'two');
  world.unplug();
  const { page } = await world.show('history');
  await soon(() => page.column('versions').length).toBe(2);
  expect(page.view.message.text).toContain('last seen');
  await expect(page.click('restore')).rejects.toThrow('not ready');
  expect(read(world.doc('Memo.txt'))).toBe('two');
});

test('a broken config does not lock anybody out', async () => {
  const world = stage();
  await world.save('Memo.txt', 'one', 'two');
  world.configure(`{ "backup": { "target": ${JSON.stringify(world.target)} },\n "notifications": tru }`);
  const { main, page } = await world.show('history');
  await soon(() => page.column('versions').length).toBe(2);
  await page.click('restore');
  expect(read(world.doc('Memo.txt'))).toBe('one');
  expect(main.view.status.text).toMatch(/Line 2, notifications: .*true and false/);
  await (await main.dialogOf('remedy')).click('second');
  expect(world.desktop.opened).toEqual([['notepad', world.desktop.configFile]]);
});

async function folderWithPast() {
  const world = stage();
  const start = Date.now() - 60 * MINUTE;
  setClock(start);
  for (const name of ['a', 'b', 'c']) world.write(`${name}.txt`, `${name} then`);
  await world.backups.backUp([world.docs]);
  setClock(start + 10 * MINUTE);
  world.write('a.txt', 'a now');
  fs.rmSync(world.doc('b.txt'));
  await world.backups.backUp([world.docs]);
  const { page } = await world.show('history');
  await soon(() => page.view.restoreFolder.enabled).toBe(true);
  return { world, start, dialog: await page.dialogOf('restoreFolder') };
}

test('a folder is previewed as it was, and then restored', async () => {
  const { world, start, dialog } = await folderWithPast();
  expect(dialog.view.moments.choices.at(-1)).toBe(`${localTime(start)}  (3 changes)`);
  await dialog.type('typed', 'no time');
  expect(dialog.view).toMatchObject({ ok: { enabled: false }, message: { style: 'error' } });
  await dialog.select('moments', 2);
  expect(dialog.rows('files')).toEqual([
    ['a.txt', 'Replaces the present file, which is kept'],
    ['b.txt', 'Comes back'],
    ['c.txt', 'Is already the same'],
  ]);
  expect(filesBelow(world.docs)).toEqual(['a.txt', 'c.txt']);
  await dialog.click('ok');
  expect([read(world.doc('a.txt')), read(world.doc('b.txt')), dialog.view.cancel.text]).toEqual([
    'a then',
    'b then',
    'Close',
  ]);
});

test('Cancel stops the restore of a folder, and an open file holds it up', async () => {
  const { world, dialog } = await folderWithPast();
  world.services.backups.openAmong = async ({ files }) => files;
  await dialog.select('moments', 2);
  await dialog.click('ok');
  expect([dialog.rows('files')[0], read(world.doc('a.txt'))]).toEqual([
    ['a.txt', 'Is open in a program'],
    'a now',
  ]);
  world.services.backups.openAmong = async () => [];
  dialog.answers.push(path.join(world.base, 'elsewhere'));
  await dialog.click('browse');
  const restoring = dialog.click('ok');
  expect(dialog.view.progress.visible).toBe(true);
  await Promise.all([dialog.click('cancel'), restoring]);
  expect([dialog.isClosed, dialog.view.message.text]).toEqual([false, expect.stringContaining('Cancelled')]);
  expect(filesBelow(path.join(world.base, 'elsewhere')).length).toBeLessThan(3);
});

test('a preview stops when another is asked for, and when its dialog closes', async () => {
  const { world, dialog } = await folderWithPast();
  const signals = [];
  world.services.backups.restore = async ({ signal }) => {
    signals.push(signal);
    await once(signal, 'abort');
    throw signal.reason;
  };
  void dialog.select('moments', 1);
  await soon(() => signals.length).toBe(1);
  void dialog.select('moments', 2);
  await soon(() => signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  expect(dialog.view.message.text).toBe('Comparing…');
  await dialog.click('cancel');
  await soon(() => signals[1].aborted).toBe(true);
});

test('spaces in place of a time leave the listed moment chosen', async () => {
  const { dialog } = await folderWithPast();
  await dialog.select('moments', 2);
  await dialog.type('typed', ' ');
  expect(dialog.view.moments.selected).toBe(2);
});

test('diff prints the changes against the newest version', async () => {
  const world = stage();
  for (const price of [100, 110, 120])
    await world.save('Offer.docx', await wordFile(paragraph('Dear Ada') + paragraph(`price ${price}\x9b`)));
  const diff = (...args) => world.cli('diff', world.doc('Offer.docx'), ...args);
  expect(diff().stdout).toBe(
    'From version 2 to version 3: 1 line removed, 1 added.\n- price 110\\x9b\n+ price 120\\x9b\n',
  );
  expect(JSON.parse(diff('--version', '1', '--json').stdout)).toMatchObject({
    from: 1,
    to: 3,
    changes: [{ kind: 'removed' }, { kind: 'added' }],
  });
  expect(diff('--version', '3').stdout).toContain('nothing changed');
  expect(diff('--version', '9')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Its versions are 1, 2, 3.'),
  });
  expect(world.cli('diff', world.docs)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Name one file'),
  });
});
