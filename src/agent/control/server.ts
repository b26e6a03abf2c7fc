// The agent's side of the control pipe.
import { timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { errorWith, type Message } from '../../backup/messages.ts';
import {
  type ControlAddress,
  type ControlCommand,
  newAddress,
  publishAddress,
  readLine,
  writeLine,
} from './protocol.ts';

const MAX_REQUEST_LENGTH = 1024;
const TIMEOUT_MS = 5000;

export type ControlHandlers = Record<ControlCommand, () => unknown>;

const OTHER_VERSION = {
  message: 'The agent is of another version. Run "deskhand restart".',
  plainMessage: 'Another version of Deskhand is running. Exit it from its icon, and start it again.',
};

async function serve(socket: net.Socket, address: ControlAddress, handlers: ControlHandlers): Promise<void> {
  socket.setTimeout(TIMEOUT_MS, () => socket.destroy());
  const { token, command } = (await readLine(socket, MAX_REQUEST_LENGTH)) as {
    token: string;
    command: ControlCommand;
  };
  if (!timingSafeEqual(Buffer.from(token), Buffer.from(address.token))) throw new Error('Wrong token.');
  socket.setTimeout(0);
  try {
    if (!Object.hasOwn(handlers, command)) throw errorWith(OTHER_VERSION);
    writeLine(socket, { result: await handlers[command]() });
  } catch (error) {
    const { message, plainMessage } = error as Message;
    writeLine(socket, { error: message, plainError: plainMessage });
  }
}

/** Listens on a named pipe. A caller without the token is cut off unanswered. */
export async function openControlPipe(stateDir: string, handlers: ControlHandlers): Promise<void> {
  const address = newAddress();
  const server = net.createServer((socket) => {
    serve(socket, address, handlers).catch(() => socket.destroy());
  });
  await once(server.listen(address.pipe), 'listening');
  publishAddress(stateDir, address);
}
