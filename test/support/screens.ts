// The screens that src/ui declares, and a walk through any one of them with real keys.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { root } from '../../scripts/lib/project.mjs';

/** The window classes that take no input: labels, pages and progress bars. */
const PASSIVE = ['Static', '#32770', 'msctls_progress32'];

export function declaredScreens() {
  const folder = path.join(root, 'src/ui');
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => [
      ...fs
        .readFileSync(path.join(folder, name), 'utf8')
        .matchAll(/^(?:export )?class (\w+) extends (?:Screen|Page|Prompt)\b/gm),
    ])
    .map(([, name]) => name);
}

const stopsOf = (controls) => controls.filter(({ type, enabled }) => enabled && !PASSIVE.includes(type));

const accessKeyOf = ({ type, text }) =>
  ['Static', 'Button'].includes(type) ? /&(\w)/.exec(text)?.[1].toLowerCase() : undefined;

/**
 * Tab goes round every enabled control and Shift+Tab goes back. Each control has a name, no
 * two share an access key, and a label's key leads to its control. The focus ends where it began.
 */
async function walk(desktop, window, { title, controls }) {
  const stops = stopsOf(controls);
  const first = stops.findIndex(({ focused }) => focused);
  const keys = controls.flatMap((control) => accessKeyOf(control) ?? []);
  expect({ hasFocus: first >= 0, unnamed: stops.filter(({ name }) => !name), keys }, title).toEqual({
    hasFocus: true,
    unnamed: [],
    keys: [...new Set(keys)],
  });
  for (let step = 1; step <= stops.length; step++) {
    await desktop.press('Tab');
    await window.seesFocusOn(stops[(first + step) % stops.length]);
  }
  let at = first;
  for (const [index, stop] of stops.entries()) {
    const label = controls[controls.indexOf(stop) - 1];
    if (stop.type === 'Button' || label?.type !== 'Static' || !accessKeyOf(label)) continue;
    await desktop.press(`alt+${accessKeyOf(label)}`);
    await window.seesFocusOn(stop);
    at = index;
  }
  // One control short of the start, so that the focus is seen to move even where no label has a key.
  const back = (at - first - 1 + stops.length) % stops.length;
  if (back > 0) await desktop.press(...Array(back).fill('shift+Tab'));
  await window.seesFocusOn(stops[(first + 1) % stops.length]);
  await desktop.press('shift+Tab');
  await window.seesFocusOn(stops[first]);
}

/** Walks the foreground window. A button may come or go meanwhile, such as the status line's, and then it starts again. */
export async function walkByKeyboard(desktop, window) {
  const handlesOf = ({ controls }) =>
    stopsOf(controls)
      .map(({ handle }) => handle)
      .join();
  const before = await window.read();
  try {
    await walk(desktop, window, before);
  } catch (error) {
    const now = await window.read();
    if (now.title !== before.title || handlesOf(now) === handlesOf(before)) throw error;
    await walk(desktop, window, now);
  }
}
