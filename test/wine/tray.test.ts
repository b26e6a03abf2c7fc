// The tray, driven with real clicks.
import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { driveWindows } from '../../scripts/lib/window-driver.mjs';
import { loadConfig } from '../../src/config/load.ts';
import { useDesktop } from '../support/desktop.ts';
import { startWithTray } from '../support/tray.ts';

const desktop = useDesktop();
const status = () => desktop().json(['status']);
const soon = (probe) => expect.poll(probe, { timeout: 60_000 });
const BLUE = '#1463C6';
const ORANGE = '#D2470F';
let tray, drive, window;

beforeAll(async () => {
  drive = desktop().plug('e');
  [tray, window] = await Promise.all([startWithTray(desktop()), driveWindows(desktop())]);
});

test('the first run explains itself, and offers to choose a drive', async () => {
  await soon(tray.balloon).toMatch(/Type 125F.*choose a drive/);
  await soon(tray.colour).toBe(ORANGE);
});

test('the menu has every item, and backup waits for a drive', async () => {
  await tray.open();
  expect((await tray.items()).map(({ label, enabled }) => (enabled ? label : `(${label})`))).toEqual([
    '(No backup drive chosen)',
    'Pause corrections',
    'Rules',
    '(Back up current document)',
    '(Back up all open documents)',
    'Choose backup drive…',
    'History',
    'Snippets',
    'Settings',
    'Help',
    'Open the settings file',
    'Open log',
    'Start at login',
    'Exit',
  ]);
});

test('Pause changes the icon, and is undone by the same item', async () => {
  await tray.choose('Pause corrections');
  await soon(tray.colour).toBe('#68707C');
  expect((await status()).typing.paused).toBe(true);
  await tray.choose('Pause corrections');
  await soon(tray.colour).toBe(ORANGE);
});

test('the open menu is worked by the arrows, Enter and Escape', async () => {
  const [ENTER, ESCAPE, HOME, DOWN] = [13, 27, 36, 40];
  await tray.open();
  await window.tap(HOME, DOWN, ENTER);
  await soon(async () => (await status()).typing.paused).toBe(true);
  await soon(tray.items).toEqual([]);
  await tray.open();
  await window.tap(ESCAPE);
  await soon(tray.items).toEqual([]);
  await tray.choose('Pause');
  await soon(tray.colour).toBe(ORANGE);
});

test('a rule and Start at login are switched', async () => {
  await tray.choose('Rules', 'Metrics');
  await soon(async () => (await status()).typing.rules.metrics).toBe(false);
  await tray.choose('Start at login');
  await soon(async () => (await desktop().json(['autostart'])).enabled).toBe(true);
});

test('a correction that was undone is offered in the menu, and only the click saves it', async () => {
  const notepad = desktop().spawn('notepad');
  await desktop().activate('Notepad');
  await desktop().type('14C', 40);
  await soon(window.text).toContain('14°C');
  await desktop().press('BackSpace');
  await soon(window.text).toContain('14C');
  const file = desktop().unixPath(desktop().configFile);
  await tray.open();
  expect([loadConfig(file).typing.neverCorrect, JSON.stringify(await status())]).toEqual([
    [],
    expect.not.stringContaining('14C'),
  ]);
  await tray.choose('Never correct 14C');
  await soon(() => loadConfig(file).typing.neverCorrect).toEqual(['14C']);
  notepad.kill();
  await soon(() => desktop().processes('notepad.exe')).toEqual([]);
});

test('a click on the welcome leads to the first run, and from there to a folder', async () => {
  desktop().write('C:\\Safe\\other.txt', '');
  await tray.play('balloon');
  await window.click('Browse');
  await window.waitFor('Choose the folder');
  await desktop().type('C:\\Safe\n', 20);
  await soon(() => window.control('Folder')).toMatchObject({ text: 'C:\\Safe' });
  await window.click('Start backup');
  await window.click('Close');
  await soon(async () => (await status()).backup.target).toBe('C:\\Safe');
  await soon(() => desktop().processes('node.exe')).toHaveLength(1);
  await soon(tray.colour).toBe(BLUE);
});

test('a drive is chosen, and the current document goes there on request', async () => {
  await tray.choose('Choose backup drive');
  await soon(() => window.control('Folder:')).toMatchObject({ text: 'C:\\Safe' });
  // Under Wine E: lies on the disk of C:, so it is not proposed, and comes last in the list.
  await desktop().press('alt+d', 'End', 'Return');
  await window.click('Close');
  await soon(async () => (await status()).backup.target).toBe('E:\\Deskhand Backups');
  await soon(window.title).not.toBe('Choose backup drive');
  desktop().write('C:\\Work\\R&D.txt', 'draft');
  desktop().spawn('notepad', ['C:\\Work\\R&D.txt']);
  await desktop().activate('R&D.* - Notepad');
  await tray.choose('Back up current document');
  await soon(tray.balloon).toContain('R&D.txt');
  expect(fs.readFileSync(`${drive}/Deskhand Backups/Work/R&D.txt`, 'utf8')).toBe('draft');
  await tray.open();
  expect((await tray.items())[0].label).toMatch(/^Last backup .*: R&&D\.txt$/);
});

test('each page of the window opens, and the config and the log open in Notepad', async () => {
  for (const page of ['History', 'Snippets', 'Help', 'Settings']) {
    await tray.choose(page);
    await window.waitFor(`${page} - Deskhand`);
  }
  await desktop().activate('Settings - Deskhand');
  await desktop().press('alt+F4');
  await tray.choose('Open the settings file');
  expect(await desktop().activate('config.* - Notepad')).toMatch(/^\d+$/);
  await tray.choose('Open log');
  expect(await desktop().activate('deskhand.* - Notepad')).toMatch(/^\d+$/);
});

test('a bad edit of the config needs attention, and says where it is', async () => {
  desktop().write(desktop().configFile, '{\n  "notificatons": true\n}');
  await soon(tray.colour).toBe(ORANGE);
  await soon(tray.balloon).toContain('line 2');
  desktop().configure({ backup: { target: 'E' } });
  await soon(tray.colour).toBe(BLUE);
});

test('the icon returns when the taskbar is created again', async () => {
  await tray.play('forget');
  await soon(tray.colour).not.toBe(BLUE);
  await tray.play('taskbar');
  await soon(tray.colour).toBe(BLUE);
});

test.each(['resume', 'unlock'])('the hook is installed anew after %s', async (event) => {
  const before = (await status()).typing.hook.reinstalls;
  await tray.play(event);
  await soon(async () => (await status()).typing.hook.reinstalls).toBeGreaterThan(before);
});

test('Exit ends the agent and its launcher', async () => {
  await tray.choose('Exit');
  await soon(() => [
    ...desktop().processes('node.exe'),
    ...desktop().processes('deskhand-launcher.exe'),
  ]).toEqual([]);
});
