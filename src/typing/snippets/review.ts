// Finds triggers that never fire, by typing them into the real matcher.
import { Engine } from '../engine.ts';
import { backspacesFor } from '../graphemes.ts';
import { simulateTyping, strokesOfText } from '../simulation.ts';
import { snippets } from '../rules/snippets.ts';
import { SnippetMatcher } from './matcher.ts';
import { type RegexLibrary, regexLibraryFor } from './pattern.ts';
import type { Snippet } from './snippet.ts';
import { listRules, RULE_NAMES, type RuleName, type RuleSettings } from '../rule-list.ts';
import type { Rule } from '../rule.ts';

/** Line 0 stands for a place that is not known. */
export interface Placed {
  file: string;
  line: number;
  snippet: Snippet;
}

/** `plainReason` is for the window, where `reason` has a word of the trade. */
type Fault = Omit<Placed, 'snippet'> & { reason: string; plainReason?: string };

export interface Review {
  /** Triggers for which another snippet fires first. */
  shadowed: Fault[];
  /** Triggers that would not fire even alone. */
  dead: Fault[];
}

type Settings = Omit<RuleSettings, 'snippets'> & { rules: Record<RuleName, boolean> };

const MAX_WARNINGS = 10;
const FIXED_ENV = { locale: 'en', now: () => 0, random: () => 0 };
const INVISIBLE = /[\u00ad\u200b\u2060\ufeff]/;

function describeTrigger({ snippet, file, line }: Placed): string {
  return JSON.stringify(snippet.trigger) + (line ? ` (${file}, line ${line})` : '');
}

const keysOf = ({ trigger, options }: Snippet): string =>
  trigger + (options.immediate ? '' : (options.endChars?.[0] ?? ' '));
const appOf = ({ options }: Snippet): string =>
  options.apps?.find((app) => !options.exceptApps?.includes(app)) ?? '';
/** An exception keeps its trigger and adds nothing. Its purpose is to keep later snippets from firing. */
const isException = ({ replace, options }: Snippet): boolean =>
  replace === '' && options.keepTrigger === true;

function whyDead(snippet: Snippet): string | undefined {
  const { trigger, replace, options } = snippet;
  const invisible = INVISIBLE.exec(trigger)?.[0].charCodeAt(0);
  if (invisible)
    return `it holds the invisible character U+${invisible.toString(16).toUpperCase().padStart(4, '0')}. Type it afresh`;
  if (options.apps && !appOf(snippet)) return '"apps" leaves no program for it. Name one, or remove the key';
  if (backspacesFor(trigger.trimEnd(), 0) !== undefined || isException(snippet) || replace === trigger)
    return undefined;
  if (fires(snippet, [snippet])) return undefined;
  return 'programs disagree on how many Backspaces erase its joined characters. Choose another trigger, or use the picker';
}

/** The snippets that answer first while these keys are typed: one, or a list of espanso's. */
function firing(keys: string, app: string, matcher: SnippetMatcher): Set<number> {
  let text = '';
  for (const key of keys) {
    text += key;
    const typed = { text, key, numpad: false, floor: 0, app, prose: true };
    const match = matcher.mayMatch(key) ? matcher.find(typed) : undefined;
    if (match && (text === keys || !isException(match.snippet))) {
      return new Set(matcher.equalsOf(match, typed).map(({ id }) => id));
    }
  }
  return new Set();
}

/** `entries` are in the order in which they win. */
export async function review(entries: readonly Placed[]): Promise<Review> {
  const list = entries.map(({ snippet }) => snippet);
  const matcher = new SnippetMatcher(list, await regexLibraryFor(list));
  const result: Review = { shadowed: [], dead: [] };
  // The answer for each trigger is kept, since some espanso packages give thousands of matches the same one.
  const lists = new Map<string, Set<number>>();
  const shadowOf = (id: number, snippet: Snippet): Placed | undefined => {
    const [keys, app] = [keysOf(snippet), appOf(snippet)];
    const ids = lists.get(`${app}/${keys}`) ?? firing(keys, app, matcher);
    if (ids.size > 1 || !ids.has(id)) lists.set(`${app}/${keys}`, ids);
    const [first = -1] = ids;
    return ids.has(id) ? undefined : entries[first];
  };
  entries.forEach(({ snippet, file, line }, id) => {
    if (snippet.options.regex) return;
    const [trigger, cause] = [JSON.stringify(snippet.trigger), whyDead(snippet)];
    const other = cause ? undefined : shadowOf(id, snippet);
    if (cause) result.dead.push({ file, line, reason: `${trigger} can never fire: ${cause}.` });
    else if (other) {
      const first = describeTrigger(other);
      result.shadowed.push({
        file,
        line,
        reason: `${trigger} is shadowed by ${first}, which fires first, so it never does. Change one of them.`,
        plainReason: `${trigger} never works, since ${first} fires first. Change one of them.`,
      });
    }
  });
  return result;
}

const mayShadow = ({ trigger, options }: Snippet, victim: Snippet): boolean =>
  Boolean(options.regex) || `${victim.trigger} `.toLowerCase().includes(trigger.toLowerCase());

/** Stands for the replacement, so that two snippets with the same text can be told apart. */
const FIRED = '\ufffc';

/** Whether `victim`, one of `list`, fires when its trigger is typed with these built-in rules on. */
function fires(victim: Snippet, list: Snippet[], builtIn: Rule[] = [], library?: RegexLibrary): boolean {
  const marked = list.map((snippet) => (snippet === victim ? { ...snippet, replace: FIRED } : snippet));
  const scope = { app: appOf(victim), rules: new Set(RULE_NAMES) };
  const engine = new Engine([snippets(marked, FIXED_ENV, library), ...builtIn], scope, FIXED_ENV.now);
  return simulateTyping(engine, strokesOfText(keysOf(victim))).includes(FIRED);
}

/** Which triggers and built-in rules keep `added`, one of `entries`, from firing, and which triggers it keeps from firing. */
export async function shadowWarnings(added: Placed, entries: Placed[], typing: Settings): Promise<string[]> {
  const { dead } = await review([added]);
  if (dead[0]) return [dead[0].reason];
  const library = await regexLibraryFor(entries.map(({ snippet }) => snippet));
  const warnings: string[] = [];
  const check = (victim: Placed, cause: string, list: Snippet[], builtIn: Rule[] = []): void => {
    if (victim.snippet.options.regex || fires(victim.snippet, list, builtIn, library)) return;
    warnings.push(
      `${describeTrigger(victim)} is shadowed by ${cause}, which fires first. Change one of them.`,
    );
  };
  for (const rule of listRules({ ...typing, snippets: [] }, FIXED_ENV)) {
    if (typing.rules[rule.name]) check(added, `the ${rule.name} rule`, [added.snippet], [rule]);
  }
  const position = entries.indexOf(added);
  for (const [index, other] of entries.entries()) {
    if (other === added || warnings.length >= MAX_WARNINGS) continue;
    const pair = (index < position ? [other, added] : [added, other]).map(({ snippet }) => snippet);
    if (mayShadow(other.snippet, added.snippet)) check(added, describeTrigger(other), pair);
    if (mayShadow(added.snippet, other.snippet)) check(other, describeTrigger(added), pair);
  }
  return warnings;
}
