// `doctor`: tries Deskhand on this very computer.
import fs from 'node:fs';
import path from 'node:path';
import { commandLineText, joined, plainText, type Text } from '../../backup/messages.ts';
import { loadConfig } from '../../config/load.ts';
import type { Paths } from '../../base/app-paths.ts';
import type { Config } from '../../config/schema/config.ts';
import { loadSnippets } from '../../importers/load-snippets.ts';
import { installedLayouts } from '../../windows/keyboard/layout.ts';
import { readAutostart } from '../autostart.ts';
import { askAgent } from '../control/client.ts';
import type { AgentStatus } from '../status.ts';
import { mayHaveIme } from '../typing/programs/policy.ts';
import { checkEngine, checkTarget, COPY_ENGINES } from './backup.ts';
import { checkMarkOfTheWeb, checkUncachedRead } from './files.ts';
import { failed, type CheckResult, ok, SEE_STATUS_LINE, type Verdict, warning } from './check-result.ts';
import { checkAltCodes, checkAltGr, checkDeadKeys, checkPasswordBox, checkReading } from './keys.ts';
import { checkOffice, checkUnsavedEdit, checkWordCaret, runningOffice } from './office.ts';
import { checkLayout, checkTyping, layoutName } from './typing.ts';
import { checkWpf } from './ui-automation.ts';

/** Lends an empty folder in the state folder. */
async function inScratch<T>({ stateDir }: Paths, use: (folder: string) => Promise<T>): Promise<T> {
  fs.mkdirSync(stateDir, { recursive: true });
  const folder = fs.mkdtempSync(path.join(stateDir, 'doctor-'));
  try {
    return await use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

function checkAgent(agent: AgentStatus | undefined): Verdict {
  if (!agent)
    return warning('It is not running.', { message: 'Run "deskhand start".', plainMessage: SEE_STATUS_LINE });
  const counts = Object.entries(agent.typing.hook).map(([name, count]) => `${name} ${count}`);
  const isFailing = agent.backup.state === 'failing';
  const detail = {
    message: `Version ${agent.version}. Hook: ${counts.join(', ')}. Backup: ${agent.backup.state}.`,
    plainMessage: isFailing ? 'It is running, but the backup fails.' : 'It is running.',
  };
  if (isFailing)
    return failed(detail, {
      message: '"deskhand status" says what failed and why.',
      plainMessage: SEE_STATUS_LINE,
    });
  return agent.typing.paused
    ? warning(joined([detail, 'Corrections are paused.']), {
        message: 'Run "deskhand resume".',
        plainMessage: "Resume them in the menu of Deskhand's icon.",
      })
    : ok(detail);
}

function checkAutostart(): Verdict {
  const { enabled, current } = readAutostart();
  if (enabled && current) return ok('Deskhand starts at login.');
  return warning(
    enabled ? 'Another copy of Deskhand starts at login.' : 'Deskhand does not start at login.',
    {
      message: 'Run "deskhand autostart on".',
      plainMessage: 'In Settings, under General, tick "Start Deskhand when I log in".',
    },
  );
}

const REINSTALL = 'Install Deskhand again. If that does not help, report it with this output.';
const EXPLAIN = {
  message: '"deskhand config check" names the file, the line and the remedy.',
  plainMessage:
    'The Snippets page lists the snippets that do not work. For an error, see the last line of the window.',
};
const RESTART = { message: 'Run "deskhand restart".', plainMessage: SEE_STATUS_LINE };
const VERIFY = {
  message: 'Run "deskhand verify".',
  plainMessage: `Check that the drive is plugged in and has room. ${SEE_STATUS_LINE}`,
};
const AGAIN =
  'Keep off the keys and the mouse, and run it again. If that does not help, report it with this output.';

/** The remedy is for a check that throws. */
type Check = [name: string, examination: () => Verdict | Promise<Verdict>, remedy?: Text];

/** The first two checks find the agent and the config for the later ones. */
function basicChecks(paths: Paths): Check[] {
  let agent: AgentStatus | undefined;
  let config: Config | undefined;
  const findAgent = async (): Promise<Verdict> => {
    agent = (await askAgent<AgentStatus>(paths.stateDir, 'status'))?.result;
    return checkAgent(agent);
  };
  const readConfig = async (): Promise<Verdict> => {
    config = loadConfig(paths.configFile);
    const { snippets, skipped } = await loadSnippets(config.typing, paths.configFile);
    const detail = `Valid. Snippets: ${snippets.length}.`;
    return skipped.length > 0 ? warning(`${detail} Skipped: ${skipped.length}.`, EXPLAIN) : ok(detail);
  };
  const noConfig = warning('It is unknown while the settings file has an error.', EXPLAIN);
  return [
    ['agent', findAgent, RESTART],
    ['config', readConfig, EXPLAIN],
    ['layout', checkLayout],
    ['typing', () => checkTyping(agent)],
    ...COPY_ENGINES.map((engine): Check => [
      `copy: ${engine.name}`,
      () => inScratch(paths, (folder) => checkEngine(engine, folder)),
    ]),
    ['office', () => checkOffice(paths)],
    ['target', () => (config ? checkTarget(config.backup, paths) : noConfig), VERIFY],
    ['autostart', checkAutostart],
  ];
}

/** The checks of what only real Windows and Office can show, as listed in docs/limits.md. */
async function fullChecks(paths: Paths): Promise<Check[]> {
  const running = await runningOffice();
  const office = running.map((each): Check => [
    `unsaved edit: ${each.kind}`,
    () => inScratch(paths, (folder) => checkUnsavedEdit(each, folder, paths)),
  ]);
  const noOffice = warning(
    'Not tried: Office is not running.',
    'If you have it, open Word, Excel and PowerPoint first.',
  );
  return [
    ['Alt codes', checkAltCodes],
    ...installedLayouts()
      .filter((layout) => !mayHaveIme(layout))
      .flatMap((layout): Check[] => [
        [`dead keys: ${layoutName(layout)}`, () => checkDeadKeys(layout)],
        [`AltGr: ${layoutName(layout)}`, () => checkAltGr(layout)],
      ]),
    ['password box', checkPasswordBox],
    ['reading a field', checkReading],
    ['caret: WPF', checkWpf],
    ...(running.some(({ kind }) => kind === 'Word') ? [['caret: Word', checkWordCaret] satisfies Check] : []),
    ['Mark of the Web', () => inScratch(paths, checkMarkOfTheWeb)],
    ['uncached read', () => inScratch(paths, checkUncachedRead)],
    ...(office.length > 0 ? office : [['unsaved edit', () => noOffice] satisfies Check]),
  ];
}

async function verdictOf([, examination, remedy]: Check, usualRemedy: string): Promise<Verdict> {
  try {
    return await examination();
  } catch (error) {
    const { name, code = name } = error as NodeJS.ErrnoException;
    const detail = { message: `It gave an error (${code}).`, plainMessage: 'It gave an error.' };
    return failed(detail, remedy ?? usualRemedy);
  }
}

/** With `plain`, the results are worded for the window. */
export async function examine(paths: Paths, { full = false, plain = false }): Promise<CheckResult[]> {
  const worded = plain ? plainText : commandLineText;
  const results: CheckResult[] = [];
  const run = async (checks: Check[], usualRemedy: string): Promise<void> => {
    for (const check of checks) {
      const { state, detail, remedy } = await verdictOf(check, usualRemedy);
      results.push({ check: check[0], state, detail: worded(detail), remedy: remedy && worded(remedy) });
    }
  };
  await run(basicChecks(paths), REINSTALL);
  if (full) await run(await fullChecks(paths), AGAIN);
  return results;
}
