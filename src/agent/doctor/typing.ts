// `doctor`'s checks of the keyboard layout, and of a correction in a window of our own.
import { foregroundLayout } from '../../windows/keyboard/field.ts';
import { TestWindow } from '../../windows/keyboard/test-window.ts';
import type { AgentStatus } from '../status.ts';
import { mayHaveIme } from '../typing/programs/policy.ts';
import { failed, ok, type Verdict, warning } from './check-result.ts';
import { lendHook, typeInto } from './keys.ts';

const [TYPED, CORRECTED] = [' 125F m2.', ' 125°F m².'];

export const layoutName = (layout: number): string => (layout >>> 0).toString(16).padStart(8, '0');

export function checkLayout(): Verdict {
  const layout = foregroundLayout();
  const name = `Layout ${layoutName(layout)}.`;
  return mayHaveIme(layout)
    ? warning(
        {
          message: `${name} Nothing is corrected while its IME composes.`,
          plainMessage: 'Nothing is corrected while its input method composes a word.',
        },
        'Switch the input method to direct input for corrections.',
      )
    : ok({ message: name, plainMessage: 'Deskhand can correct with it.' });
}

async function typeIntoOwnWindow(through: string): Promise<Verdict> {
  using window = new TestWindow();
  await window.takeFocus();
  if (!(await typeInto(window, [TYPED]))) {
    return failed(
      'The test window did not get or keep the focus.',
      'Run it again, and click that window if it flashes.',
    );
  }
  if (await window.until(() => window.text === CORRECTED))
    return ok({
      message: `Typed keys were corrected through ${through}.`,
      plainMessage: 'A test text was corrected.',
    });
  return window.text === TYPED
    ? failed(
        {
          message: `Typed keys were not corrected through ${through}.`,
          plainMessage: 'A test text was not corrected.',
        },
        {
          message: 'See "deskhand status", and allow Deskhand in your security software.',
          plainMessage: 'Allow Deskhand in your security software, and close other keyboard tools.',
        },
      )
    : failed(
        'The keys did not arrive as typed.',
        'Close other keyboard tools, keep off the keys, and run it again.',
      );
}

/** If the agent is absent or would not correct the test's text, a hook with the default rules stands in for it. */
export async function checkTyping(agent: AgentStatus | undefined): Promise<Verdict> {
  const { paused, rules } = agent?.typing ?? {};
  if (!paused && rules?.degrees && rules.metrics) return typeIntoOwnWindow("the agent's hook");
  using hook = await lendHook();
  return await typeIntoOwnWindow('a hook installed for this test');
}
