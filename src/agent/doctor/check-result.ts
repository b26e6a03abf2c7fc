// The result of one of `doctor`'s checks. `doctor --json` prints these under `findings`, so the shape is public.
// They go into bug reports, so they hold no path, name or label of the user's, and no error message, which might.
import type { Text } from '../../backup/messages.ts';

export interface CheckResult {
  check: string;
  state: 'ok' | 'warning' | 'failed';
  detail: string;
  remedy: string | null;
}

/** What a check finds, in the wordings of both the command line and the window. */
export interface Verdict {
  state: CheckResult['state'];
  detail: Text;
  remedy: Text | null;
}

export const ok = (detail: Text): Verdict => ({ state: 'ok', detail, remedy: null });
export const warning = (detail: Text, remedy: Text): Verdict => ({ state: 'warning', detail, remedy });
export const failed = (detail: Text, remedy: Text): Verdict => ({ state: 'failed', detail, remedy });

export const SEE_STATUS_LINE = "The window's last line says what is wrong, and has a button for it.";
