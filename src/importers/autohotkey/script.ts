// Reads the hotstrings of an AutoHotkey script, version 1 or 2.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Snippet } from '../../typing/snippets/snippet.ts';
import {
  type Entry,
  InvalidEntryError,
  type Place,
  type LoadContext,
  resolveBeside,
} from '../load-context.ts';
import { correctionIn, sentBy, sentByBody, sentText, textOfSends, type Version } from './send.ts';
import { type ScriptLine, scriptLines, unescaped } from './lines.ts';
import { type HotstringOptions, programsOf, withOptions } from './options.ts';

const HOTSTRING = /^:([^:]{0,40}):((?:`.|[^`]){1,400}?)::(.*)$/s;
const DIRECTIVE = /^#(\w+)(?:[ \t]*,[ \t]*|[ \t]+|$)(.*)$/s;
const VERSION_1 =
  /^[ \t]*(?:#Requires +AutoHotkey +v?1|#NoEnv|#If|#LTrim|(?:Send|SendInput|SendMode|MsgBox),)/im;
const NEEDS_CODE = 'It runs code, and a snippet is only text. Keep it in AutoHotkey.';
const CONDITION_IS_CODE = 'Its condition is code. Only WinActive("ahk_exe NAME.exe") is understood.';
const UNREAD_CONDITION = {
  reason: `${CONDITION_IS_CODE} "deskhand import --ignore-conditions" takes it without.`,
  plainReason: `${CONDITION_IS_CODE} Take the condition out of the file to use it.`,
};
const MAX_BODY_LINES = 500;

/** One script with the files that it includes. Directives hold from their line on, across files. */
class Script {
  readonly entries: Entry[] = [];
  endChars: string | undefined;
  #defaults: HotstringOptions = { dialect: 'autohotkey' };
  #programs: ReturnType<typeof programsOf> = {};
  #version: Version;
  #otherSyntax = false;

  constructor(
    private readonly context: LoadContext,
    private readonly root: string,
  ) {}

  readText(file: string, text: string): void {
    if (VERSION_1.test(text)) this.#version = 1;
    else if (/^[ \t]*(?:#Requires +AutoHotkey +[>=v ]*2|#HotIf)/im.test(text)) this.#version ??= 2;
    const lines = scriptLines(text, this.#version === 1);
    // A hotstring with no replacement runs the code below it, which those straight above it share.
    const sharesBody = (line?: ScriptLine): boolean => HOTSTRING.exec(line?.text ?? '')?.[3] === '';
    let codeIndex = 0;
    lines.forEach((line, index) => {
      while (codeIndex <= index || sharesBody(lines[codeIndex])) codeIndex++;
      const below = (opened: boolean): ScriptLine[] => {
        const braced = opened || HOTSTRING.exec(lines[codeIndex]?.text ?? '')?.[3]?.trim() === '{';
        const start = opened ? index + 1 : codeIndex + Number(braced);
        return [...(braced ? [{ ...line, text: '{' }] : []), ...lines.slice(start, start + MAX_BODY_LINES)];
      };
      const place = { file, line: line.line };
      this.context.attempt(place, () => this.#readLine(place, line, below));
    });
  }

  /** `below` gives the lines of the hotstring's body. `opened` says that this line holds its opening brace. */
  #readLine(place: Place, line: ScriptLine, below: (opened: boolean) => ScriptLine[]): void {
    const { text, continued, unclosed } = line;
    if (unclosed)
      throw new InvalidEntryError('The continuation section is never closed. Add a line with ")".');
    const [, directive, argument = ''] = DIRECTIVE.exec(text) ?? [];
    if (directive) return this.#applyDirective(place, directive, argument);
    const [, written = '', trigger, keys = ''] = HOTSTRING.exec(text) ?? [];
    if (trigger === undefined) {
      if (/^:[^:]*:./.test(text))
        throw new InvalidEntryError('This is not a whole hotstring. Write ::trigger::replacement.');
      if (/^Hotstring ?\(/i.test(text) || text.includes('::')) throw new InvalidEntryError(NEEDS_CODE);
      return;
    }
    if (this.#otherSyntax)
      throw new InvalidEntryError('It follows #EscapeChar or #CommentFlag. Use ` and ; instead.');
    if (!this.#programs && !this.context.settings.ignoreConditions)
      throw new InvalidEntryError(UNREAD_CONDITION);
    const {
      raw = false,
      execute,
      ...options
    } = withOptions({ ...this.#defaults, ...(continued && { raw: true }) }, written);
    const add = (replace: Snippet['replace'], changed: HotstringOptions = {}): void => {
      const shared = this.context.share({ ...options, ...this.#programs, ...changed });
      this.entries.push({ ...place, snippet: { trigger: unescaped(trigger), replace, options: shared } });
    };
    const opened = keys.trim() === '{' && !raw;
    const hasBody = !continued && (keys === '' || opened);
    if (!hasBody && !execute) return add(sentText(unescaped(keys), raw));

    const correction = options.keepTrigger && correctionIn(keys.trim());
    if (correction) return add(textOfSends([correction]), { keepTrigger: undefined });
    const sent = hasBody
      ? sentByBody(below(opened), this.#version)
      : sentBy([{ ...line, text: keys.trim() }], this.#version);
    if (!sent) throw new InvalidEntryError(NEEDS_CODE);
    // With no replacement to send, AutoHotkey neither gives the end character back nor follows the typed case.
    add(textOfSends(sent.keys), {
      ...(!options.keepTrigger && { omitEndChar: !sent.givesEndChar || undefined }),
      ...(sent.keys.length > 0 && { case: options.case ?? 'ignore' }),
    });
  }

  #applyDirective({ file }: Place, directive: string, argument: string): void {
    if (/^(?:HotIf|If|IfWin\w+)$/i.test(directive)) this.#programs = programsOf(directive, argument);
    else if (/^(?:EscapeChar|CommentFlag)$/i.test(directive)) this.#otherSyntax = true;
    else if (/^Include(?:Again)?$/i.test(directive)) {
      const name = argument
        .replace(/^(["'])(.*)\1$/, '$2')
        .replace(/^\*i +/i, '')
        .replace(/%A_ScriptDir%/i, () => path.resolve(path.dirname(this.root)));
      const included = resolveBeside(this.#version === 1 ? this.root : file, name);
      // A library, written <Name>, holds code. *i marks a file that may be missing.
      if (!name.startsWith('<') && (!/^["']?\*i /i.test(argument) || existsSync(included)))
        this.context.open(included, (text) => this.readText(included, text));
    } else if (/^Hotstring$/i.test(directive)) {
      const endChars = /^EndChars[ \t](.+)$/is.exec(argument)?.[1];
      if (endChars) this.endChars = unescaped(endChars);
      else if (!/^(?:NoMouse|EndChars)/i.test(argument))
        this.#defaults = withOptions(this.#defaults, argument);
    }
  }
}

/** The hotstrings of a script and of the files that it includes, in their order. */
export function hotstringEntries(file: string, text: string, context: LoadContext): Entry[] {
  const script = new Script(context, file);
  script.readText(file, text);
  // The end characters hold for the whole script, wherever they are set.
  const { entries, endChars } = script;
  if (endChars)
    for (const { snippet } of entries) snippet.options = context.share({ ...snippet.options, endChars });
  return entries;
}
