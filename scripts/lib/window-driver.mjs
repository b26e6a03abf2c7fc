// Uses the foreground window as a person would: finds a control by its label, and clicks it with the real pointer.
import { until } from './run.mjs';

const plain = (text) => text.replace(/&(.)/g, '$1').replaceAll('\r\n', '\n');
const matches = (text, wanted) => (wanted instanceof RegExp ? wanted.test(text) : text.startsWith(wanted));

/** `desktop` is a ProgramDesktop. */
export async function driveWindows(desktop) {
  const reader = await desktop.converse('window_reader');
  const driver = {
    /** As for a screen reader, a field's or list's name is the label before it. */
    async read() {
      const { title, controls } = JSON.parse(await reader.ask('read'));
      const named = controls.map((control, at) => {
        const own = ['Button', 'Static'].includes(control.type);
        const label = own ? control : controls[at - 1]?.type === 'Static' && controls[at - 1];
        return {
          ...control,
          name: control.type === 'SysTabControl32' ? 'Tabs' : label ? plain(label.text) : '',
        };
      });
      return { title, controls: named };
    },

    /** For a label, a field or a list's first row. It polls inside Wine, and so answers within milliseconds. */
    async sees(text) {
      if ((await reader.ask(`until ${text}`)) !== 'true') throw new Error(`Timed out waiting for ${text}.`);
    },

    /** Waits until a control that `read` gave has the focus. */
    async seesFocusOn({ handle, name }) {
      if ((await reader.ask(`focus ${handle}`)) !== 'true')
        throw new Error(
          `In ${await driver.title()}, the focus is on ${await driver.focused()}, not on ${name}.`,
        );
    },

    /** Presses virtual keys inside Wine. X gives no keys to the tray's menu, whose window is hidden. */
    tap: (...codes) => reader.ask(`tap ${codes.join(' ')}`),

    /** Milliseconds from a key in a page's search until its list is painted, with this label beside it. */
    async timeKey(key, label) {
      const answer = await reader.ask(`time ${key.toUpperCase()} "${label}"`);
      if (answer === 'never') throw new Error(`Timed out waiting for ${label}.`);
      return Number(answer);
    },

    async control(name) {
      return (await driver.read()).controls.find(
        (each) => each.type !== 'Static' && matches(each.name, name),
      );
    },
    title: async () => (await driver.read()).title,
    text: async () => (await driver.read()).controls.map(({ text }) => text).join('\n'),
    rows: async (list) => (await driver.control(list))?.items.map(({ cells }) => cells) ?? [],
    focused: async () => (await driver.read()).controls.find(({ focused }) => focused)?.name,

    async waitFor(title) {
      await until(async () => matches(await driver.title(), title), `the window ${title}`);
      await desktop.untilKeysArrive();
    },

    /** Waits for a control to be enabled, and clicks it, or the item of it that has a cell starting with `item`. */
    async click(name, item) {
      const { x, y } = await until(
        async () => {
          const control = await driver.control(name);
          if (!control?.enabled) return undefined;
          return item
            ? control.items.find(({ cells }) => cells.some((cell) => matches(cell, item)))
            : control;
        },
        `${name} ${item ?? ''}`,
      );
      // Wine calls a window visible before the window manager shows it, and a click until then is lost.
      const title = (await driver.title()).replace(/[^\w ]/g, '.');
      await until(
        () => desktop.x('xdotool', 'search', '--onlyvisible', '--name', `^${title}$`).catch(() => ''),
        title,
      );
      await desktop.x('xdotool', 'mousemove', String(x), String(y), 'click', '1');
    },
  };
  return driver;
}
