// A command's side of the control pipe.
import net from 'node:net';
import { errorWith } from '../../backup/messages.ts';
import { codeOf } from '../../base/errors.ts';
import { type ControlCommand, readAddress, readLine, writeLine } from './protocol.ts';

const TIMEOUT_MS = 15_000;
const MAX_ANSWER_LENGTH = 16 << 20;

const OTHER_ACCOUNT = {
  message: 'The agent runs as administrator or as another user. Run this command the same way.',
  plainMessage:
    'Deskhand runs as administrator or as another user. Exit it from its icon, and start it again.',
};

export class AgentNotAnswering extends Error {
  readonly plainMessage = 'Deskhand does not answer, so nothing may be corrected or backed up.';

  constructor(pid: number) {
    super(`The agent (process ${pid}) does not answer. Keys pass through unchanged. Run "deskhand restart".`);
  }
}

/** Gives undefined when no agent runs. */
export async function askAgent<Result>(
  stateDir: string,
  command: ControlCommand,
): Promise<{ result: Result } | undefined> {
  const address = readAddress(stateDir);
  if (!address) return undefined;
  const socket = net.connect(address.pipe);
  // A reload answers when it has read every included file, however long that takes.
  const timeout = command === 'reload' ? 10 * TIMEOUT_MS : TIMEOUT_MS;
  socket.setTimeout(timeout, () => socket.destroy(new AgentNotAnswering(address.pid)));
  writeLine(socket, { token: address.token, command });
  let answer;
  try {
    answer = (await readLine(socket, MAX_ANSWER_LENGTH)) as {
      result: Result;
      error?: string;
      plainError?: string;
    };
  } catch (cause) {
    if (cause instanceof AgentNotAnswering) throw cause;
    const code = codeOf(cause);
    if (code !== 'EPERM' && code !== 'EACCES') return undefined;
    throw errorWith(OTHER_ACCOUNT, { cause });
  } finally {
    socket.destroy();
  }
  if (answer.error) throw errorWith({ message: answer.error, plainMessage: answer.plainError });
  return answer;
}

/** For commands that need a running agent. */
export async function tellAgent(stateDir: string, command: ControlCommand): Promise<void> {
  if (!(await askAgent(stateDir, command))) throw new Error('Deskhand is not running. Run "deskhand start".');
}
