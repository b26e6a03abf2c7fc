// "Check this computer": runs `doctor`, and tells its findings with remedies that need no terminal.
import { Latest } from '../latest.ts';
import * as ui from '../layout.ts';
import { isDismissal, Screen } from '../screen.ts';
import type { CheckFinding, Desktop } from '../services.ts';
import type { Span, UiEvent, View } from '../view.ts';

/** The window's name for each of `doctor`'s checks. */
const TITLES: Record<string, string> = {
  agent: 'Deskhand',
  config: 'Settings',
  layout: 'Keyboard layout',
  typing: 'Typing',
  copy: 'Copying an open file',
  office: 'Office',
  target: 'Backup drive',
  autostart: 'Start at login',
};
const STATES = {
  ok: ['Fine', 'added'],
  warning: ['Note', undefined],
  failed: ['Failed', 'removed'],
} as const;

/** `doctor` names a check that it makes in several ways as `copy: stream`. */
const nameOf = (check: string): string => check.split(': ')[0]!;

/** Of a check's several ways, one is told: one that failed, or else one that went well, since that is enough. */
function worthTelling(findings: CheckFinding[]): CheckFinding[] {
  return findings.filter((finding) => {
    const ways = findings.filter(({ check }) => nameOf(check) === nameOf(finding.check));
    const told = ways.find(({ state }) => state === 'failed') ?? ways.find(({ state }) => state === 'ok');
    return finding === (told ?? ways[0]);
  });
}

function spansOf({ check, state, detail, remedy }: CheckFinding): Span[] {
  const name = nameOf(check);
  const [word, style] = STATES[state];
  return [
    { text: `${word}: ${TITLES[name] ?? name}.`, style },
    { text: ` ${detail}\n`, style: 'quiet' },
    ...(remedy ? [{ text: `      To do: ${remedy}\n` }] : []),
  ];
}

const LAYOUT: ui.Layout = {
  frame: 'dialog',
  title: 'Check this computer',
  width: 360,
  parts: [
    ui.heading('heading'),
    ui.named('Findings:', ui.rich('findings', { height: 160 })),
    ui.row(ui.progress('progress'), ui.button('ok', 'Check &again'), ui.button('cancel', 'Close')),
  ],
};

export class ComputerCheck extends Screen {
  readonly layout = LAYOUT;
  readonly #findings = new Latest<CheckFinding[]>();

  constructor(private readonly desktop: Desktop) {
    super();
  }

  override start(): Promise<void> {
    return this.#findings.ask(() => this.desktop.checkComputer());
  }

  view(): View {
    const { busy, error } = this.#findings;
    const value = worthTelling(this.#findings.value ?? []);
    const has = (wanted: string): boolean => value.some(({ state }) => state === wanted);
    const verdict =
      error || has('failed')
        ? 'Something does not work'
        : has('warning')
          ? 'It works, but read the notes'
          : 'Everything works';
    const waiting = 'Deskhand types into a small window of its own. Please keep off the keys and the mouse.';
    return {
      heading: { text: busy ? 'Checking…' : verdict, style: 'heading' },
      findings: { rich: busy || error ? [{ text: busy ? waiting : error }] : value.flatMap(spansOf) },
      progress: { visible: busy, progress: null },
      ok: { enabled: !busy },
    };
  }

  handle(event: UiEvent): unknown {
    if (isDismissal(event)) return this.frame.close();
    return event.control === 'ok' ? this.start() : undefined;
  }
}
