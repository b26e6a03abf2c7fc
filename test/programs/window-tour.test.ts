// The window's longer errands, with real keys and clicks: an import, the editor's menu, Help, and History at a path.
// On the way, every screen is worked by keyboard alone.
import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { driveWindows } from '../../scripts/lib/window-driver.mjs';
import { useDesktop } from '../support/desktop.ts';
import { declaredScreens, walkByKeyboard } from '../support/screens.ts';

const desktop = useDesktop();
const soon = (probe) => expect.poll(probe, { timeout: 60_000 });
const config = () => JSON.parse(fs.readFileSync(desktop().unixPath(desktop().configFile), 'utf8'));
const selectedIn = async (list) =>
  (await window.control(list))?.items.find(({ selected }) => selected)?.cells[0];
let window;

const walked = new Set();

/** Works the foreground window by keyboard, and notes the classes of src/ui that it shows. */
async function walk(...screens) {
  await walkByKeyboard(desktop(), window);
  for (const screen of screens) walked.add(screen);
}

/** Presses keys, and waits until the window that they lead to can be typed into. */
async function goTo(title, ...keys) {
  await desktop().press(...keys);
  await window.waitFor(title);
  await soon(() => desktop().x('xdotool', 'getwindowfocus', '-f', 'getwindowname')).toMatch(
    new RegExp(`^${title}`),
  );
  await soon(window.focused).toBeTruthy();
}

/** Opens a dialog by a button's access key, walks it, and leaves it by Escape, which must lead back to that button. */
async function visit(key, title, screen, isReady = () => true) {
  const before = await window.read();
  await goTo(title, `alt+${key}`);
  await soon(isReady).toBeTruthy();
  await walk(...(screen ? [screen] : []));
  await goTo(before.title, 'Escape');
  await window.seesFocusOn(before.controls.find(({ text }) => text.toLowerCase().includes(`&${key}`)));
}

const isEnabled = async (name) => (await window.control(name))?.enabled;

beforeAll(async () => {
  desktop().plug('e');
  for (const name of ['Memo.txt', 'Plans\\100% Zoë & co.txt', 'Plans\\Other.txt'])
    desktop().write(`C:\\Work\\${name}`, name);
  desktop().configure({ notifications: false, backup: { target: 'E', watch: ['C:\\Work'] } });
  await desktop().ok(['backup', 'C:\\Work']);
  [window] = await Promise.all([driveWindows(desktop()), desktop().ok(['start'])]);
});

test('`open history PATH` selects a file or a folder, in a new window and in the open one', async () => {
  await desktop().ok(['open', 'history', 'C:\\Work\\Plans\\100% Zoë & co.txt']);
  await soon(() => selectedIn('Documents')).toBe('100% Zoë & co.txt');
  await desktop().ok(['open', 'history', 'c:\\work\\memo.txt']);
  await soon(() => selectedIn('Documents')).toBe('Memo.txt');
  await desktop().ok(['open', 'history', 'C:\\Work\\Plans']);
  await soon(() => selectedIn('Folders')).toBe('Plans');
  expect((await desktop().deskhand(['open', 'settings', 'C:\\Work'])).status).toBe(2);
});

test('"Show in folder" opens Explorer at the folder of the document', async () => {
  await window.click('Documents', '100% Zoë');
  await window.click('Show in folder');
  await soon(window.title).toMatch(/Plans/);
  await desktop().untilKeysArrive();
  await desktop().press('alt+F4');
  await desktop().activate('History - Deskhand');
});

test('History and its dialogs work by keys alone', async () => {
  await desktop().untilKeysArrive();
  await walk('MainWindow', 'HistoryPage');
  await desktop().press('alt+f', 'Home');
  await soon(() => window.rows('Documents')).toHaveLength(3);
  const names = (await window.rows('Documents')).map(([name]) => name);
  await desktop().press('alt+d', 'End', 'Up');
  await soon(() => selectedIn('Documents')).toBe(names[1]);
  await desktop().press('ctrl+f');
  await soon(window.focused).toBe('Search:');
  for (const list of ['Documents:', 'Versions:']) {
    await desktop().press('Return');
    await soon(window.focused).toBe(list);
  }
  await visit('k', 'Keep this version', 'KeepVersion');
  await visit('l', 'Restore folder', 'FolderRestore', async () =>
    /will be restored/.test(await window.text()),
  );
  await visit('m', 'Deskhand');
  await goTo('Keep this version', 'alt+k');
  await goTo('History', 'o', 'k', 'Return');
  await soon(window.text).toContain('Kept: ok');
});

test('the offer of the typos rule is taken, and Help corrects what is tried there', async () => {
  await desktop().ok(['open', 'history']);
  await window.click('Turn it on');
  await soon(async () => (await desktop().json(['status'])).typing.rules.typos).toBe(true);
  await desktop().ok(['open', 'help']);
  await soon(window.focused).toContain('Try it here');
  await desktop().type('I saw teh sum 12*3=?', 40);
  await soon(() => window.control('Try it here')).toMatchObject({ text: 'I saw the sum 12*3=36' });
  await walk('HelpPage');
});

test('the check of this computer runs doctor, and names no command, and Escape closes About', async () => {
  await desktop().press('alt+c');
  await soon(window.text).toContain('Note: Start at login');
  expect(await window.text()).toMatch(/Fine: Typing[^]*Fine: Backup drive/);
  expect(await window.text()).not.toMatch(/deskhand [a-z]|config/);
  expect(await window.text()).toContain('To do: In Settings, under General');
  await walk('ComputerCheck');
  await goTo('Help', 'Escape');
  await desktop().press('alt+a');
  await window.waitFor('Deskhand');
  await desktop().press('Escape');
  await window.waitFor('Help');
});

test('each section of Settings works by keys alone, and so do its dialogs', async () => {
  const dialogsOf = {
    Backup: () =>
      visit(
        'p',
        'Choose backup drive',
        'SetupScreen',
        async () => (await window.control('Drive')).text || /Plug in/.test(await window.text()),
      ),
    'What is left out': () => visit('a', 'Leave out a kind', 'TextPrompt'),
    async Programs() {
      await goTo('Choose a program', 'alt+a');
      await desktop().type('word', 20);
      await soon(async () => (await window.rows('Programs:'))[0][0]).toBe('Word');
      await walk('ProgramChooser');
      await goTo('Settings for one program', 'Return');
      await walk('ProgramEditor');
      await goTo('Settings - ', 'Return');
      await soon(() => config().typing.excludeApps).toEqual(['winword.exe']);
    },
    Hotkeys: () => visit('c', 'Change hotkey', 'HotkeyEditor'),
  };
  await goTo('Settings', 'ctrl+shift+Tab');
  for (const [section] of await window.rows('Sections')) {
    await desktop().press('ctrl+f');
    await soon(window.focused).toBe('Sections:');
    if (section !== 'Backup') {
      const before = await window.text();
      await desktop().press('Down');
      await soon(window.text).not.toBe(before);
    }
    expect(await selectedIn('Sections')).toBe(section);
    await walk('SettingsPage', 'SectionScreen');
    await dialogsOf[section]?.();
  }
});

test('a program that is open is offered under the name in its file', async () => {
  const regedit = desktop().spawn('regedit');
  await desktop().activate('Registry Editor');
  await desktop().activate('Settings - Deskhand');
  await window.click('Sections', 'Programs');
  await window.click('Add');
  await soon(() => window.rows('Programs:')).toContainEqual([
    expect.stringMatching(/Registry Editor/i),
    'regedit.exe',
    'Yes',
  ]);
  await window.click('Cancel');
  regedit.kill();
  await window.waitFor('Settings');
});

test('by keys alone, a list is imported with its columns swapped, and that is undone', async () => {
  desktop().write('C:\\list.csv', 'trigger,text\nthanks,ty\n');
  await desktop().ok(['open', 'snippets']);
  await window.waitFor('Snippets');
  await desktop().press('alt+m');
  await window.waitFor('Import snippets');
  await desktop().type('C:\\list.csv\n', 20);
  await window.waitFor('Import list.csv');
  await soon(window.focused).toBe('Import');
  await walk('ImportDialog');
  await desktop().press('alt+s');
  await soon(() => window.rows('Preview')).toEqual([['ty', 'thanks', 'New']]);
  await desktop().press('alt+i');
  await soon(window.text).toContain('Imported 1 snippet');
  expect(config().typing.snippets).toMatchObject([{ trigger: 'ty', replace: 'thanks' }]);
  await window.waitFor('Snippets');
  await soon(() => isEnabled('Export')).toBe(true);
  await walk('SnippetsPage');
  await desktop().press('alt+d');
  await soon(() => config().typing.snippets).toEqual([]);
});

test('the Insert menu types at the cursor, and Escape asks before the text is lost', async () => {
  await desktop().press('alt+a');
  await window.waitFor('Add snippet');
  await desktop().type('due\tDue .', 20);
  await desktop().press('Left', 'alt+n');
  await soon(window.focused).toContain('Insert');
  await desktop().press('d');
  await soon(window.focused).toContain('Replace it with');
  await desktop().type(' at noon', 20);
  await desktop().press('Escape');
  await soon(window.text).toContain('Save this snippet?');
  await window.click('Save');
  await soon(() => config().typing.snippets).toEqual([{ trigger: 'due', replace: 'Due {{date}} at noon.' }]);
  await window.waitFor('Snippets');
});

test('the keys go on working after "Don\'t save"', async () => {
  await goTo('Add snippet', 'alt+a');
  await walk('SnippetEditor');
  await goTo('Deskhand', 'x', 'Escape');
  await walk();
  await goTo('Snippets', 'alt+n');
  await desktop().press('alt+p');
  await soon(window.focused).toBe('Snippets:');
  await goTo('Edit snippet', 'Return');
  await goTo('Snippets', 'Escape');
});

test('the picker shows the keys of an accent, and it and a form work by keys alone', async () => {
  const notepad = desktop().spawn('notepad');
  await desktop().activate('Untitled - Notepad');
  await desktop().press('super+alt+i');
  await window.waitFor('Insert a snippet');
  await desktop().type('e acute', 20);
  await soon(async () => (await window.rows('Matches'))[0]).toEqual(['é', 'e acute accent', ";;e'"]);
  await walk('ListPrompt');
  await desktop().press('Escape');
  await window.waitFor('Untitled');
  await desktop().ok(['snippet', 'add', 'dear', '{{field:Name}} {{choice:Tone=hi|bye}} {{lines:Notes}}']);
  await soon(async () => (await desktop().json(['status'])).typing.snippets).toBe(2);
  await desktop().type('dear ', 40);
  await window.waitFor('dear');
  await walk('FormPrompt');
  await desktop().press('Escape');
  await window.waitFor('Untitled');
  notepad.kill();
  await desktop().activate('Snippets - Deskhand');
});

test('a remedy is taken by keys alone', async () => {
  desktop().write(desktop().configFile, '{ broken');
  await soon(() => isEnabled('Fix this')).toBe(true);
  await goTo('Backup status', 'alt+i');
  await soon(() => isEnabled('Go back')).toBe(true);
  await walk('TroubleScreen');
  await desktop().press('alt+g');
  await soon(window.text).toContain('The last good settings are back');
  await goTo('Snippets', 'Return');
});

test('no screen has been left out', () => {
  expect(walked).toEqual(new Set(declaredScreens()));
});

test('F1 opens the manual', async () => {
  // Wine has no browser.
  await desktop().run('reg', ['add', 'HKCR\\.html', '/ve', '/d', 'txtfile', '/f']);
  await desktop().press('F1');
  await desktop().activate('first-day.* - Notepad');
  await soon(window.text).toContain('<h1 id="your-first-day">');
});
