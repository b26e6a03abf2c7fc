// What holds for every screen: it works by keyboard alone, and it fits 1024 × 768 at 150 %. programs/window-tour presses the keys.
import { expect, test } from 'vitest';
import { configErrorReason, reasonOf } from '../../src/backup/automatic/reasons.ts';
import { FormPrompt } from '../../src/ui/picker/form-prompt.ts';
import { ListPrompt } from '../../src/ui/picker/list-prompt.ts';
import { SetupScreen } from '../../src/ui/settings/setup.ts';
import { arrangementOf } from '../../src/windows/ui/arrange.ts';
import { declaredScreens } from '../support/screens.ts';
import { Shown, soon, stage } from './stage.ts';

/** The room in dialog units on that screen, with the wide font that Wine has. */
const ROOM = { window: [368, 280], page: [356, 215], section: [261, 203] };
const INPUTS = ['field', 'textArea', 'output', 'rich', 'dropDown', 'table', 'list', 'tree'];
const WITH_ACCESS_KEY = ['label', 'button', 'check'];

function faultsOf(shown) {
  const { controls } = shown;
  const keyed = controls.filter(({ kind }) => WITH_ACCESS_KEY.includes(kind));
  const keyOf = ({ text }) => /&(.)/.exec(text.replaceAll('&&', ''))?.[1].toLowerCase();
  const sharesKey = (control) =>
    keyOf(control) && keyed.some((each) => each !== control && keyOf(each) === keyOf(control));
  const isCaption = (control) => /label|^line$/i.test(control?.kind) && control.text !== '';
  const captionsNothing = (control) =>
    control.kind === 'label' &&
    keyOf(control) &&
    !INPUTS.includes(controls[controls.indexOf(control) + 1]?.kind);
  return [
    ...keyed.filter(sharesKey).map(({ text }) => `${text} shares its access key`),
    ...keyed.filter(captionsNothing).map(({ text }) => `${text} leads nowhere`),
    ...controls
      .filter(({ kind }, index) => INPUTS.includes(kind) && !isCaption(controls[index - 1]))
      .map(({ name }) => `${name} has no label`),
  ];
}

/** A layout may ask for more room than its parts need, and then shrinks to the screen. */
function oversizeOf({ screen: { layout } }) {
  const [, , , size] = arrangementOf({ ...layout, width: 0, height: 0 });
  const room = ROOM[layout.frame !== 'page' ? 'window' : layout.margin === 0 ? 'section' : 'page'];
  return size.some((length, axis) => length > room[axis]) ? [`it needs ${size.join(' × ')}`] : [];
}

test('every screen has labelled controls and distinct access keys, fits a small screen, and closes on Escape', async () => {
  const world = stage();
  await world.save('a.txt', 'one', 'two');
  const [faults, seen] = [new Set(), new Set()];
  function inspect(shown) {
    const innermost = shown.current?.current ?? shown.current ?? shown;
    const title = `${innermost.screen.constructor.name} ${innermost.controls[0].text}`;
    for (let each = shown; each; each = each.current) {
      seen.add(each.screen.constructor.name);
      for (const fault of oversizeOf(each)) faults.add(`${title}: ${fault}`);
    }
    for (const fault of faultsOf(shown)) faults.add(`${title}: ${fault}`);
  }
  async function inspectDialog(dialog) {
    inspect(dialog);
    await dialog.screen.handle({ type: 'escape', control: 'dialog' });
    await (dialog.screen.answer instanceof Promise ? dialog.screen.answer : dialog.closed);
    await dialog.done;
  }

  // The status line's button stands beside every page, with one of these texts.
  const { main, session } = await world.show('history');
  const states = [
    () => world.configure({}),
    () => world.configure({ backup: { target: world.target } }),
    () => world.report([reasonOf('notice', 'note', 'So.', { action: 'dismiss' })]),
    () => world.report([configErrorReason('Bad.')]),
  ];
  const turnTo = (index) => {
    main.select('tabs', index);
    return main.current;
  };
  for (const enter of states) {
    enter();
    await session.poll();
    for (const index of [0, 1, 3]) {
      turnTo(index);
      inspect(main);
    }
    const settings = turnTo(2);
    for (const title of settings.column('sections')) {
      settings.section(title);
      inspect(main);
    }
  }
  await inspectDialog(await main.dialogOf('remedy'));

  const history = turnTo(0);
  await soon(() => history.view.keep.enabled).toBe(true);
  for (const button of ['keep', 'restoreFolder']) await inspectDialog(await history.dialogOf(button));
  const snippets = turnTo(1);
  snippets.answers.push(world.write('list.csv', 'trigger,text\nty,thanks\n'));
  for (const button of ['add', 'import']) await inspectDialog(await snippets.dialogOf(button));
  const settings = turnTo(2);
  const dialogs = {
    Backup: 'addPlace',
    'What is left out': 'excludeKind',
    Programs: 'addProgram',
    Hotkeys: 'changeHotkey',
  };
  for (const [title, button] of Object.entries(dialogs))
    await inspectDialog(await settings.section(title).dialogOf(button));
  const programs = settings.section('Programs');
  const chooser = await programs.dialogOf('addProgram');
  chooser.click('ok');
  await soon(() => programs.inner).not.toBe(chooser);
  await inspectDialog(programs.inner);
  world.desktop.checkComputer = async () => [];
  await inspectDialog(await turnTo(3).dialogOf('check'));

  world.configure({});
  await session.poll();
  const blanks = [...'abcdefg'].map((name) => ({ name, label: name, preset: '' }));
  for (const screen of [
    new SetupScreen(session, true),
    new ListPrompt({ count: 0 }),
    new FormPrompt('Form', blanks, () => ''),
  ]) {
    const shown = new Shown(screen);
    await shown.started;
    await inspectDialog(shown);
  }
  expect([...faults]).toEqual([]);
  expect(seen).toEqual(new Set(declaredScreens()));
});
