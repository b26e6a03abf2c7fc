import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Session } from '../../src/ui/session.ts';
import { SetupScreen } from '../../src/ui/settings/setup.ts';
import { filesBelow, read } from '../backup/fixture.ts';
import { Shown, soon, stage } from './stage.ts';

const drive = (letter, more) => ({
  letter,
  root: `${letter}:\\`,
  type: 'fixed',
  ready: true,
  freeBytes: 2 ** 30,
  totalBytes: 2 ** 32,
  ...more,
});

async function firstRun(drives, world = stage()) {
  world.configure({});
  world.services.backups.drives = async () => drives;
  const session = new Session(world.services, await world.services.config.read({}));
  const setup = new Shown(new SetupScreen(session, true));
  await setup.started;
  return { world, session, setup };
}

test("the first run proposes a stick as soon as there is one, and never Windows' own drive", async () => {
  const drives = [drive('C', { unsafe: true }), drive('F', { removable: true, readOnly: true })];
  const { setup } = await firstRun(drives);
  expect(setup.view).toMatchObject({
    folder: { text: '' },
    message: { text: expect.stringContaining('Plug in') },
  });
  drives.push(drive('D'), drive('E', { removable: true }));
  await soon(() => setup.view.folder.text).toBe('E:\\Deskhand Backups');
  setup.select('drives', 2);
  expect(setup.view.message.text).toContain('another drive is safer');
});

test('the error of a start without a drive goes when one is plugged in', async () => {
  const drives = [];
  const { setup } = await firstRun(drives);
  await setup.click('ok');
  expect(setup.view.message).toMatchObject({ style: 'error' });
  drives.push(drive('E', { removable: true }));
  await soon(() => setup.view.folder.text).toBe('E:\\Deskhand Backups');
  expect(setup.view.message).toEqual({ text: '', style: 'plain' });
});

test('one click sets the target and the folders, and then follows the backup to its end', async () => {
  const { world, session, setup } = await firstRun([]);
  const report = (backup) =>
    (world.desktop.agent = {
      config: {},
      typing: {},
      backup: { target: world.target, targets: [], ...backup },
    });
  world.desktop.startAgent = async () => report({ state: 'copying', progress: { done: 250, total: 1000 } });
  setup.type('folder', world.target);
  setup.check('desktop', false);
  await setup.click('ok');
  expect(world.config().backup).toMatchObject({ target: world.target, watch: ['{documents}'] });
  expect(setup.view).toMatchObject({
    progress: { progress: 0.25 },
    message: { text: expect.stringContaining('250 of 1,000 files') },
  });
  report({ state: 'idle', summary: 'Everything is backed up.' });
  await session.poll();
  expect(setup.view).toMatchObject({
    progress: { progress: 1 },
    message: { text: expect.stringContaining('Everything is backed up.') },
  });
});

test('closing right after the click waits until the settings are saved', async () => {
  const { world, setup } = await firstRun([]);
  world.desktop.startAgent = async () => {};
  setup.type('folder', world.target);
  void setup.click('ok');
  void setup.click('cancel');
  await setup.closed;
  expect(world.config().backup.target).toBe(world.target);
});

test('a place that cannot hold backups is refused, and nothing is saved', async () => {
  const { world, setup } = await firstRun([]);
  fs.writeFileSync(path.join(world.base, 'file'), '');
  for (const folder of ['', 'relative', path.join(world.base, 'file', 'below')]) {
    setup.type('folder', folder);
    await setup.click('ok');
    expect([setup.view.message.style, setup.view.folder.enabled, world.configText()]).toEqual([
      'error',
      true,
      '{}',
    ]);
  }
});

test.each([
  ['a share', { type: 'network', disk: null }, 'Whoever can open this folder'],
  ['another partition', { disk: 0, unsafe: true }, 'the backups go with it'],
  ["a cloud's drive", { disk: null }, 'no disk of its own'],
])('%s is never proposed, and choosing it brings a warning', async (_, facts, warning) => {
  const { setup } = await firstRun([drive('G', facts)]);
  expect(setup.view.folder.text).toBe('');
  await setup.select('drives', 0);
  expect(setup.view.message.text).toContain(warning);
});

test('a second disk is proposed, and a locked stick is to be unlocked', async () => {
  expect((await firstRun([drive('D', { disk: 1 })])).setup.view.folder.text).toBe('D:\\Deskhand Backups');
  const { setup } = await firstRun([drive('E', { removable: true, ready: false, locked: true })]);
  expect(setup.view.message.text).toContain('Unlock drive E:');
});

test('with no drive it offers this computer, and says what that does not guard against', async () => {
  const { setup } = await firstRun([drive('C', { unsafe: true })]);
  expect(setup.view.other).toEqual({ text: 'Keep &history on this computer', visible: true });
  await setup.click('other');
  expect(setup.view).toMatchObject({
    folder: { text: 'C:\\Users\\Ada\\Deskhand Backups' },
    message: { text: expect.stringContaining('fails or is stolen') },
  });
});

test('it says whether the ticked folders fit, without what a backup leaves out', async () => {
  const world = stage();
  world.write('a.txt', 'a'.repeat(2048));
  world.write('node_modules/b.txt', 'b'.repeat(9000));
  const { listing } = world.services;
  const [sizes, place] = [listing.sizes.bind(listing), listing.place.bind(listing)];
  listing.sizes = async (request) => ({
    '{documents}': (await sizes({ ...request, folders: [world.docs] }))[world.docs],
  });
  const { setup } = await firstRun([], world);
  setup.answers.push(world.target, path.join(world.base, 'small'));
  await setup.click('browse');
  await soon(() => setup.view.message.text).toMatch(/^Your documents take 2\.0 KB, and .* so they fit\.$/);
  listing.place = async (request) => ({ ...(await place(request)), freeBytes: 1024 });
  await setup.click('browse');
  expect(setup.view.message).toEqual({ text: expect.stringContaining('do not all fit'), style: 'error' });
  await setup.check('documents', false);
  expect(setup.view.message.style).toBe('plain');
});

test.each([
  ['adds a place', (session) => SetupScreen.adding(session), (world, other) => [world.target, other]],
  ['replaces the place', (session) => new SetupScreen(session), (_, other) => other],
])('later it %s', async (_, open, expected) => {
  const world = stage();
  world.report([]);
  world.services.backups.drives = async () => [];
  const setup = new Shown(open((await world.show('settings')).session));
  await setup.started;
  const other = path.join(world.base, 'other');
  setup.type('folder', other);
  await setup.click('ok');
  expect(world.config().backup).toMatchObject({ target: expected(world, other), watch: [] });
});

async function newComputer() {
  const world = stage();
  await world.save('Memo.txt', 'draft', 'final');
  for (const folder of [world.docs, world.home]) fs.rmSync(folder, { recursive: true });
  vi.stubEnv('COMPUTERNAME', 'LAPTOP');
  world.desktop.startAgent = async () => world.report([]);
  const { setup } = await firstRun([], world);
  setup.type('folder', world.target);
  return { world, setup };
}

test("another computer's backups are offered, even to a click that came first, and one more click brings them", async () => {
  const { world, setup } = await newComputer();
  await setup.click('ok');
  expect([setup.view.introduction.text, world.configText()]).toEqual([
    expect.stringContaining('This drive has the documents of DESK. Bring them here?'),
    '{}',
  ]);
  await setup.click('ok');
  expect(setup.view.message.text).toContain('Brought back 1 document from DESK.');
  const { documents } = await world.open({ platform: { computer: 'LAPTOP' } }).history();
  expect(documents).toMatchObject([{ computer: 'LAPTOP', versions: [{}, {}] }]);
  expect([read(documents[0].path), world.config().backup.target]).toEqual(['final', world.target]);
});

test('when the drive is pulled while the documents come, the reason stays until it is back', async () => {
  const { world, setup } = await newComputer();
  const { backups } = world.services;
  const stick = { letter: 'E', root: 'E:\\', ready: true, removable: true, backupsFolder: world.target };
  backups.drives = async () => [stick];
  vi.useFakeTimers({ toFake: ['setTimeout'], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  const proposing = new Shown(new SetupScreen(setup.screen.session, true));
  await soon(() => proposing.view.ok.text).toBe('B&ring them here');
  backups.recover = async () => {
    expect(proposing.view).toMatchObject({ ok: { enabled: false }, cancel: { text: 'Stop' } });
    backups.drives = async () => [];
    throw new Error('The drive has gone.');
  };
  await proposing.click('ok');
  await vi.advanceTimersToNextTimerAsync();
  await soon(() => proposing.view).toMatchObject({
    folder: { text: '' },
    message: { text: expect.stringMatching(/^The drive has gone\. Plug in/) },
  });
  backups.drives = async () => [stick];
  await vi.advanceTimersToNextTimerAsync();
  await soon(() => proposing.view).toMatchObject({
    folder: { text: world.target },
    message: { style: 'plain' },
  });
});

test('the offer can be declined', async () => {
  const { world, setup } = await newComputer();
  await soon(() => setup.view.other).toEqual({ text: '&Start backup only', visible: true });
  await setup.click('other');
  expect([filesBelow(world.docs), world.config().backup.target]).toEqual([[], world.target]);
});

test('a first backup that fails leads to the buttons that put it right', async () => {
  const { world, setup } = await firstRun([]);
  world.desktop.startAgent = async () => world.report([], { state: 'failing', summary: 'It is full.' });
  await setup.type('folder', world.target);
  await setup.click('ok');
  expect(setup.view).toMatchObject({ message: { text: 'It is full.' }, ok: { text: 'F&ix this…' } });
  await setup.click('ok');
  expect([setup.isClosed, setup.screen.next]).toEqual([true, 'trouble']);
});
