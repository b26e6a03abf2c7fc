// Every way to get Deskhand onto a computer ends in an agent that does both jobs.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { typeAndSave } from '../../scripts/lib/notepad.mjs';
import { cache, copyWorkingTree, root } from '../../scripts/lib/project.mjs';
import { npm, run } from '../../scripts/lib/run.mjs';
import { driveWindows } from '../../scripts/lib/window-driver.mjs';
import { addWindowsKoffi } from '../../scripts/lib/windows-runtime.mjs';
import { buildRelease } from '../../scripts/package/release.mjs';
import { splitCommandLine } from '../../src/cli/path-arguments.ts';
import { until, useDesktop } from '../support/desktop.ts';
import { trayEnvironment, trayOf } from '../support/tray.ts';

const SLOW = 400_000;
const work = fs.mkdtempSync(path.join(cache, 'install-'));
afterAll(() => fs.rmSync(work, { recursive: true, force: true }));

function prepare(desktop) {
  desktop.configure({ backup: { target: 'E', watch: ['%USERPROFILE%\\Documents'] } });
  return desktop.plug('e');
}

async function expectBothJobs(desktop, drive) {
  const { text, copy } = await typeAndSave(desktop, drive);
  expect(text).toBe('It is 125°F on 12 m², add ½ cup.');
  return copy;
}

/** The working tree as a repository of its own, so that uncommitted changes are what is tested. */
function repository() {
  const folder = path.join(work, 'repository');
  if (fs.existsSync(folder)) return folder;
  copyWorkingTree(folder);
  const git = (...args) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args], { cwd: folder });
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'test']]) git(...args);
  return folder;
}

function tarball() {
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(repository(), 'node_modules'));
  return path.join(repository(), npm(['pack', '--silent'], { cwd: repository() }).trim());
}

describe.each([
  ['a git URL', () => `git+file://${repository()}`],
  ['the tarball of npm pack', tarball],
])('installed by npm from %s', (_, source) => {
  const desktop = useDesktop();

  test('outside the checkout, it corrects and backs up', { timeout: SLOW }, async () => {
    const project = fs.mkdtempSync(path.join(work, 'project-'));
    fs.writeFileSync(path.join(project, 'package.json'), '{}');
    npm(['install', '--no-audit', '--no-fund', '--prefer-offline', source()], { cwd: project });
    const modules = path.join(project, 'node_modules');
    expect(
      run(path.join(modules, '.bin', 'deskhand'), ['try', '5F'], {
        env: { ...process.env, DESKHAND_HOME: project },
      }),
    ).toBe('5°F\n');

    await addWindowsKoffi(modules);
    const drive = prepare(desktop());
    const cli = desktop().windowsPath(path.join(modules, 'deskhand', 'dist', 'cli.js'));
    expect(await desktop().run(desktop().nodeExe, [cli, 'start'])).toMatchObject({ status: 0 });
    await expectBothJobs(desktop(), drive);
  });
});

test('npm installs it from a git URL with --global', { timeout: SLOW }, () => {
  const prefix = path.join(work, 'global');
  npm(
    [
      'install',
      '--global',
      '--prefix',
      prefix,
      '--no-audit',
      '--no-fund',
      '--prefer-offline',
      `git+file://${repository()}`,
    ],
    { cwd: work },
  );
  const env = { ...process.env, DESKHAND_HOME: prefix };
  expect(run(path.join(prefix, 'bin', 'deskhand'), ['try', '5F'], { env })).toBe('5°F\n');
  const installed = path.join(prefix, 'lib', 'node_modules', 'deskhand');
  expect(run(process.execPath, ['-p', 'typeof require("koffi").load'], { cwd: installed })).toBe(
    'function\n',
  );
});

describe('the release', () => {
  let release;
  beforeAll(async () => {
    release = await buildRelease(path.join(work, 'release'));
  }, SLOW);

  describe('installer', () => {
    const desktop = useDesktop();
    const FOLDER = 'C:\\Programs\\Zoë & Désk hand';
    const RUN_KEY = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Run';
    const MENU_KEYS = ['*', 'Directory'].map(
      (kind) => `HKCU\\Software\\Classes\\${kind}\\shell\\DeskhandHistory`,
    );
    const LONG_PATH = `%USERPROFILE%\\tools;${'C:\\some\\folder;'.repeat(100)}C:\\last`;
    const deskhand = (...args) => desktop().run(`${FOLDER}\\bin\\deskhand.exe`, args);
    const isRunning = async () => (await deskhand('status')).status === 0;
    const registry = async (key) => (await desktop().run('reg', ['query', key])).stdout;
    const shortcut = () =>
      desktop().unixPath(
        `${desktop().profile}\\AppData\\Roaming\\Microsoft\\Windows\\Start Menu\\Programs\\Deskhand.lnk`,
      );
    let copy;

    test('installs silently, and the next login brings an agent that corrects and backs up', async () => {
      await desktop().run('reg', [
        'add',
        'HKCU\\Environment',
        '/v',
        'Path',
        '/t',
        'REG_EXPAND_SZ',
        '/d',
        LONG_PATH,
        '/f',
      ]);
      // NSIS wants /D last and unquoted, which Wine's own quoting of arguments would spoil.
      expect(await desktop().run(release.installer, ['/S', ...`/D=${FOLDER}`.split(' ')])).toMatchObject({
        status: 0,
      });
      const drive = prepare(desktop());
      await desktop().logIn();
      await until(isRunning, 'the agent');
      copy = await expectBothJobs(desktop(), drive);
    });

    test('adds a Start menu entry, and a command on the PATH that leaves its text alone', async () => {
      expect(fs.existsSync(shortcut())).toBe(true);
      expect(await registry('HKCU\\Environment')).toMatch(
        /REG_EXPAND_SZ +%USERPROFILE%\\tools;(C:\\some\\folder;){100}C:\\last;C:\\Programs\\.*\\bin\r\n/,
      );
      expect((await deskhand('try', 'a&b 100% "2^3=?"')).stdout).toBe('a&b 100% "2^3=8"\n');
    });

    test("gives the shortcut the window's AppUserModelID", async () => {
      const link = `${desktop().profile}\\AppData\\Roaming\\Microsoft\\Windows\\Start Menu\\Programs\\Deskhand.lnk`;
      const args = [`${FOLDER}\\dist\\setup.js`, 'upgrade', link];
      // Wine only notes the call.
      const env = { WINEDEBUG: '-all,fixme+all' };
      const { stdout, stderr } = await desktop().run(`${FOLDER}\\node.exe`, args, { env });
      expect([stdout, stderr]).toEqual([
        '',
        expect.stringMatching(/propertystore_SetValue[^]*propertystore_Commit/),
      ]);
    });

    test('adds "Deskhand history" to Explorer\'s menu, whose command opens History at the file or folder', async () => {
      const window = await driveWindows(desktop());
      const selected = async (list) =>
        (await window.control(list))?.items.find((item) => item.selected)?.cells[0];
      desktop().write('C:\\Asked\\In & out\\Zoë 1.txt', 'one');
      desktop().write('C:\\Asked\\Later.txt', 'two');
      await deskhand('backup', 'C:\\Asked');
      for (const [key, asked, list] of [
        [MENU_KEYS[0], 'C:\\Asked\\In & out\\Zoë 1.txt', 'Documents'],
        [MENU_KEYS[1], 'C:\\Asked\\In & out', 'Folders'],
      ]) {
        // Wine's Explorer shows no verbs of the user's, so the command is run as Explorer would run it.
        await desktop().run('reg', ['export', key, 'C:\\verb.reg', '/y']);
        const exported = fs.readFileSync(desktop().unixPath('C:\\verb.reg'), 'utf16le');
        const [label, command] = [...exported.matchAll(/^@=(".*")/gm)].map(([, text]) => JSON.parse(text));
        const [program, ...words] = splitCommandLine(command.replace('%1', asked));
        expect([label, (await desktop().run(program, words)).status]).toEqual(['Deskhand history', 0]);
        await expect.poll(() => selected(list), { timeout: 60_000 }).toBe(path.win32.basename(asked));
      }
    });

    test('upgrades under a running agent, and keeps the config and the choice not to start at login', async () => {
      await deskhand('autostart', 'off');
      const { pid } = JSON.parse((await deskhand('status', '--json')).stdout);
      expect(await desktop().run(release.installer, ['/S'])).toMatchObject({ status: 0 });
      await until(isRunning, 'the new agent');
      const status = JSON.parse((await deskhand('status', '--json')).stdout);
      expect([status.pid === pid, status.backup.target]).toEqual([false, 'E']);
      expect(await registry(RUN_KEY)).not.toContain('Deskhand');
      expect((await registry('HKCU\\Environment')).match(/\\bin/g)).toHaveLength(1);
    });

    test('fails an upgrade after which Windows does not start the agent', async () => {
      const env = { WINEDLLOVERRIDES: `${desktop().env.WINEDLLOVERRIDES};Deskhand.exe=d` };
      expect(await desktop().run(release.installer, ['/S'], { env })).toMatchObject({ status: 3 });
      expect((await deskhand('start')).status).toBe(0);
    });

    test('uninstalls without leaving a process or a Run value, and touches no backup', async () => {
      await deskhand('autostart', 'on');
      expect(await registry(RUN_KEY)).toContain('Deskhand');
      desktop().write(`${FOLDER}\\My backups\\Memo.txt`, 'kept');
      await desktop().run(`${FOLDER}\\uninstall.exe`, ['/S']);
      await expect
        .poll(() => fs.readdirSync(desktop().unixPath(FOLDER)), { timeout: 60_000 })
        .toEqual(['My backups']);
      expect(
        ['node.exe', 'Deskhand.exe', 'deskhand-launcher.exe'].flatMap((name) => desktop().processes(name)),
      ).toEqual([]);
      expect(await registry(RUN_KEY)).not.toContain('Deskhand');
      for (const key of MENU_KEYS) expect((await desktop().run('reg', ['query', key])).status).toBe(1);
      expect(await registry('HKCU\\Environment')).toContain(`${LONG_PATH}\r\n`);
      expect([shortcut(), copy, desktop().unixPath(desktop().configFile)].map(fs.existsSync)).toEqual([
        false,
        true,
        true,
      ]);
    });
  });

  describe('a first day, without a terminal', () => {
    const desktop = useDesktop();
    const soon = (probe) => expect.poll(probe, { timeout: 120_000 });
    const textOf = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');
    const program = () => `${desktop().profile}\\AppData\\Local\\Programs\\Deskhand\\Deskhand.exe`;
    let window, tray, offer, copy;

    test('clicks lead from the installer to a first backup', async () => {
      const drive = await desktop().plugStick('e');
      offer = `${desktop().profile}\\Documents\\Offer.txt`;
      copy = `${drive}/Deskhand Backups/${offer.slice(3).replaceAll('\\', '/')}`;
      desktop().write(offer, 'first draft');
      window = await driveWindows(desktop());
      desktop().spawn(release.installer, [], { env: trayEnvironment(desktop()) });
      await window.click('Install');
      await soon(window.text).toContain('Deskhand is installed');
      await window.click('Finish');
      await soon(() => window.control('Folder')).toMatchObject({ text: 'E:\\Deskhand Backups' });
      await window.click('Start backup');
      await soon(window.text).toContain('Everything is backed up');
      expect(textOf(copy)).toBe('first draft');
      await window.click('Close');
    });

    test('four clicks from the tray bring back an earlier draft', async () => {
      desktop().write(offer, 'spoilt');
      await soon(() => textOf(copy)).toBe('spoilt');
      desktop().write(offer.replace('Offer', 'Later'), 'another document');
      await soon(() => textOf(copy.replace('Offer', 'Later'))).toBe('another document');
      tray = await trayOf(desktop());
      await tray.choose('History'); // the icon, then the item
      await soon(window.text).toContain('2 documents');
      await window.click('Documents', 'Offer.txt');
      await window.click(/^Restore$/);
      await soon(() => textOf(desktop().unixPath(offer))).toBe('first draft');
    });

    test('a snippet that is added in the window fires in Notepad', async () => {
      await window.click('Tabs', 'Snippets');
      await window.click('Add');
      await window.waitFor('Add snippet');
      await desktop().type('kr\tKind regards', 20);
      await window.click('Save');
      await window.waitFor('Snippets');
      const notepad = desktop().spawn('notepad');
      await desktop().activate('Untitled - Notepad');
      await desktop().type('kr, Ada', 40);
      await soon(window.text).toContain('Kind regards, Ada');
      notepad.kill();
    });

    test('an upgrade says so, closes the window and greets nobody, and Deskhand.exe then shows the window', async () => {
      const setup = desktop().run(release.installer, [], { timeout: SLOW });
      await soon(window.text).toContain('Update Deskhand');
      await window.click('Install');
      await soon(window.text).toContain('Deskhand is updated');
      await window.click('Finish');
      expect((await setup).status).toBe(0);
      await soon(async () => (await desktop().deskhand(['status'])).status).toBe(0);
      await soon(() => desktop().processes('node.exe')).toHaveLength(1);
      desktop().spawn(program());
      await window.waitFor('History - Deskhand');
    });
  });

  describe('a new computer, with another user name and drive letter', () => {
    const desktop = useDesktop();
    const soon = (probe) => expect.poll(probe, { timeout: 120_000 });
    const SHELL_FOLDERS = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Explorer\\User Shell Folders';

    /** Backs up two drafts as the user Ada of DESK, whose profile then goes. Gives the stick. */
    async function oldComputer() {
      const profile = 'C:\\users\\Ada';
      const setDocuments = (folder) =>
        desktop().run('reg', [
          'add',
          SHELL_FOLDERS,
          '/v',
          'Personal',
          '/t',
          'REG_EXPAND_SZ',
          '/d',
          folder,
          '/f',
        ]);
      const env = desktop().preload('old-computer.cjs');
      const stick = desktop().plug('e');
      const config = {
        typing: { snippets: [{ trigger: 'kr', replace: 'Kind regards' }] },
        backup: { target: 'E:\\Deskhand Backups', watch: ['{documents}'] },
      };
      desktop().write(`${profile}\\AppData\\Roaming\\Deskhand\\config.json`, JSON.stringify(config));
      await setDocuments(`${profile}\\Documents`);
      for (const draft of ['first draft', 'second draft']) {
        desktop().write(`${profile}\\Documents\\Offer.txt`, draft);
        await desktop().ok(['backup', '{documents}'], { env });
      }
      await setDocuments('%USERPROFILE%\\Documents');
      fs.rmSync(desktop().unixPath(profile), { recursive: true });
      desktop().pull('e');
      return stick;
    }

    test(
      'three clicks lead from the installer to the documents, their histories and the snippets',
      { timeout: SLOW },
      async () => {
        await desktop().plugStick('h', await oldComputer());
        const window = await driveWindows(desktop());
        desktop().spawn(release.installer);
        await window.click('Install');
        await soon(window.text).toContain('Deskhand is installed');
        await window.click('Finish');
        await soon(window.text).toContain(
          'This drive has the documents and snippets of DESK. Bring them here?',
        );
        await window.click('Bring them here');
        await soon(window.text).toContain('Everything is backed up');

        const offer = `${desktop().profile}\\Documents\\Offer.txt`;
        expect(fs.readFileSync(desktop().unixPath(offer), 'utf8')).toBe('second draft');
        desktop().write(offer, 'third draft');
        await soon(() => desktop().json(['history', offer])).toMatchObject([
          { version: 1 },
          { version: 2 },
          { version: 3 },
        ]);
        desktop().spawn('notepad');
        await desktop().activate('Untitled - Notepad');
        await desktop().type('kr, Ada', 40);
        await soon(window.text).toContain('Kind regards, Ada');
      },
    );
  });

  describe('portable ZIP', () => {
    const desktop = useDesktop();

    test('starts by a double click, and carries its licences', async () => {
      run('unzip', ['-q', release.portable, '-d', desktop().unixPath('C:\\')]);
      const drive = prepare(desktop());
      desktop().spawn('C:\\Deskhand\\Deskhand.exe');
      await until(
        async () => (await desktop().run('C:\\Deskhand\\bin\\deskhand.exe', ['status'])).status === 0,
        'the agent',
      );
      await expectBothJobs(desktop(), drive);
      const autostart = await desktop().run('C:\\Deskhand\\bin\\deskhand.exe', ['autostart', 'on', '--json']);
      expect(JSON.parse(autostart.stdout)).toMatchObject({
        current: true,
        command: '"C:\\Deskhand\\Deskhand.exe" "C:\\Deskhand\\node.exe"',
      });
      const licences = fs.readFileSync(desktop().unixPath('C:\\Deskhand\\THIRD-PARTY-LICENSES.txt'), 'utf8');
      for (const name of ['Node.js is licensed', 'koffi', 'rotating-file-stream', 'zod', 'archiver'])
        expect(licences).toContain(name);
    });
  });
});
