import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeManual } from '../../scripts/lib/manual.mjs';
import { root } from '../../scripts/lib/project.mjs';
import { newConfigText } from '../../src/config/generated.ts';
import { EXAMPLES } from '../../src/ui/help/help-page.ts';
import { scratch } from '../support/cli.ts';
import { engineFor } from '../typing/typed.ts';
import { soon, stage } from './stage.ts';

test.each([
  ['en-US', {}],
  ['de-DE', { accentPrefix: '$&' }],
  ['fr-FR', { calculate: 'replace' }],
])('in %s with %j, each example gives what the page says', async (locale, more) => {
  const world = stage();
  const typing = { rules: { typos: true }, ...more };
  world.configure({ typing });
  const { page } = await world.show('help');
  const { typed } = await engineFor(typing, { locale });
  const rows = page.rows('examples').slice(0, EXAMPLES.length);
  expect(rows.map(([keys]) => typed(`${keys} `))).toEqual(rows.map(([, result]) => `${result} `));
});

test('the page follows the rules and hotkeys that are set', async () => {
  const world = stage();
  world.configure({ typing: { rules: { degrees: false } }, hotkeys: { pause: 'Ctrl+F9', pick: null } });
  const rows = (await world.show('help')).page.rows('examples');
  expect(rows).toContainEqual(['125F', '125°F', 'Degrees (switched off in Settings)']);
  expect(rows).toContainEqual(['Ctrl+F9', '', 'Pause corrections']);
  expect(rows.flat()).not.toContain('Pick a snippet');
});

test('the check of this computer names what failed, with its remedy', async () => {
  const world = stage();
  world.desktop.checkComputer = async () => [
    { check: 'config', state: 'ok', detail: 'Valid.', remedy: null },
    { check: 'copy: stream', state: 'ok', detail: 'It went well.', remedy: null },
    { check: 'copy: shell', state: 'failed', detail: 'It gave an error.', remedy: 'Ask for help.' },
    { check: 'autostart', state: 'warning', detail: 'It is off.', remedy: 'In Settings, tick it.' },
  ];
  const { view } = await (await world.show('help')).page.dialogOf('check');
  const text = view.findings.rich.map((span) => span.text).join('');
  expect(view.heading.text).toBe('Something does not work');
  expect(text).toMatch(
    /^Fine: Settings.*\nFailed: Copying.*\n +To do: Ask for help\.\nNote: Start at login.*\n +To do: In Settings/,
  );
});

test.each([
  ['accept', true],
  ['decline', false],
])('an older config is offered the typos rule until the answer %s is in it', async (answer, on) => {
  const world = stage();
  const { main } = await world.show('help');
  expect(main.view).toMatchObject({
    offer: { text: expect.stringContaining('typos') },
    accept: { visible: true },
  });
  await main.click(answer);
  expect([JSON.parse(world.configText()).typing.rules.typos, main.view.accept.visible]).toEqual([on, false]);
  expect((await world.show('help')).main.view.offer).toBeUndefined();
});

test.each([newConfigText(), '{ broken'])('a new or a broken config is offered nothing (%#)', async (text) => {
  const world = stage();
  world.configure(text);
  expect((await world.show('help')).main.view.offer).toBeUndefined();
});

test('the words that are never corrected are listed, and one can be removed', async () => {
  const world = stage();
  world.configure({ typing: { neverCorrect: ['14C', 'teh'] } });
  const corrections = (await world.show('settings')).page.section('Corrections');
  await corrections.click('removeWord');
  await soon(() => [corrections.column('neverCorrect'), world.config().typing.neverCorrect]).toEqual([
    ['teh'],
    ['teh'],
  ]);
});

test('every link and picture of the manual leads somewhere on this computer, or is a plain link to the web', () => {
  const folder = scratch();
  writeManual(folder);
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
  const pages = fs.readdirSync(folder);
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/<\w+ [^>]*?(href|src)="([^"]*)"/g)].flatMap(([, attribute, address]) => {
      const [file, anchor] = address.split('#');
      if (/^https?:/.test(file)) return attribute === 'src' ? [address] : [];
      const found = file.startsWith('../')
        ? fs.existsSync(path.join(root, 'dist/manual', file))
        : pages.includes(file || page) && (!anchor || read(file || page).includes(` id="${anchor}"`));
      return found ? [] : [`${page}: ${address}`];
    }),
  );
  expect(read('first-day.html')).toContain('<img src="../../docs/images/');
  expect(broken).toEqual([]);
});

test('an agent that does not answer has a button that restarts it', async () => {
  const world = stage();
  const { status } = world.desktop;
  world.desktop.status = () => Promise.reject(new Error('Deskhand does not answer.'));
  world.desktop.restartAgent = async () => (world.desktop.status = status);
  const { main } = await world.show('help');
  expect(main.view).toMatchObject({
    status: { text: 'Deskhand does not answer.' },
    remedy: { text: 'Restart Deskha&nd' },
  });
  const restarted = main.click('remedy');
  expect(main.view).toMatchObject({ status: { text: 'Deskhand is starting…' }, remedy: { visible: false } });
  await restarted;
  expect(main.view.status.text).not.toContain('does not answer');
});
