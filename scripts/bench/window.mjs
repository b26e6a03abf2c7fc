// How soon each page of the window shows, and a search answers, with 100,000 documents and 28,047 snippets.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { root } from '../lib/project.mjs';
import { run, until } from '../lib/run.mjs';
import { driveWindows } from '../lib/window-driver.mjs';
import { limitRow, median, ratioRow, secondsOf, shown } from './figures.mjs';
import { words, writeDocuments } from './material.mjs';
import { BACKUP, Stage, WATCHED } from './stage.mjs';

const DOCUMENTS = 100_000;
const SNIPPETS = 28_047;
const ROUNDS = 5;

/** The documents are backed up natively, which is quicker, and the last one by the agent. */
async function prepare(stage, snippets) {
  const source = path.join(stage.folder, 'documents');
  writeDocuments(source, DOCUMENTS - 1, 64);
  const env = { ...process.env, DESKHAND_HOME: path.join(stage.folder, 'home') };
  env.COMPUTERNAME = (await stage.run('cmd', ['/c', 'echo %COMPUTERNAME%'])).stdout.trim();
  run(process.execPath, [path.join(root, 'dist', 'cli.js'), 'backup', source, '--target', stage.drive], {
    env,
  });
  // History lists the newest file first, and only its first rows can be read.
  stage.write(`${WATCHED}\\Memo.txt`, 'newest');
  const madeUp = () =>
    words(SNIPPETS).map((word) => `- trigger: "${word}"\n  replace: "${word}!"\n  word: true\n`);
  stage.write('C:\\snippets.yml', snippets ? fs.readFileSync(snippets) : `matches:\n${madeUp().join('')}`);
  stage.configure({ notifications: false, backup: BACKUP, typing: { include: ['C:\\snippets.yml'] } });
  await stage.command('start');
  await until(
    async () => JSON.parse(await stage.command('status', '--json')).backup.state === 'idle',
    'the agent',
  );
  stage.write('C:\\empty.js', '');
}

/** `usable` and `whole` are texts that the page shows then, as JSON has them. Each key of `search` changes its count. */
const PAGES = {
  history: { usable: 'Memo.txt', whole: '100,000 documents"', search: '9876' },
  snippets: { usable: 'snippets.yml', whole: ' entries"', search: 'rest' },
  settings: { usable: 'Watched folders', whole: 'free of', search: '' },
};

async function timeKeys(stage, window, keys) {
  const count = async () =>
    (await window.read()).controls.find(({ text }) => /^[\d,]+ .*(documents|entries)$/.test(text)).text;
  const counts = [];
  for (const key of keys) {
    const before = await count();
    await stage.type(key);
    counts.push(await until(async () => ((now) => now !== before && now)(await count()), 'the search'));
  }
  await stage.press(...[...keys].map(() => 'BackSpace'));
  await sleep(500);
  const times = [];
  for (const [at, key] of [...keys].entries()) {
    times.push(await window.timeKey(key, counts[at]));
    await sleep(200);
  }
  return times;
}

export function measure({ snippets }) {
  return Stage.use(async (stage) => {
    await prepare(stage, snippets);
    const window = await driveWindows(stage);
    const [bare, rows] = [[], []];
    const pages = Object.entries(PAGES).map(([name, page]) => ({
      name,
      ...page,
      usableAt: [],
      wholeAt: [],
      keys: [],
    }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const page of pages) {
        bare.push(await secondsOf(() => stage.run(stage.nodeExe, ['C:\\empty.js'])));
        const start = performance.now();
        const closed = stage.run(stage.nodeExe, [
          stage.windowsPath(path.join(root, 'dist', 'window.js')),
          page.name,
        ]);
        for (const moment of ['usable', 'whole']) {
          await window.sees(page[moment]);
          page[`${moment}At`].push((performance.now() - start) / 1000);
        }
        await stage.activate(' - Deskhand');
        if (page.search && round === ROUNDS - 1) page.keys = await timeKeys(stage, window, page.search);
        await stage.press('alt+F4');
        await closed;
      }
    }
    for (const { name, usableAt, wholeAt, keys } of pages) {
      const whole = `the first time ever: ${shown(usableAt[0], 's')}; all is up to date after ${shown(median(wholeAt), 's')}`;
      rows.push(
        ratioRow(
          `the window opens at ${name}, median`,
          's',
          median(usableAt),
          ['bare `node.exe`', median(bare)],
          3,
          whole,
        ),
      );
      if (keys.length > 0)
        rows.push(limitRow(`a key in the search of ${name}, the slowest`, 'ms', Math.max(...keys), 100));
    }
    return rows;
  });
}
