// A worker thread of the window. It runs one service, and answers the calls that remote.ts posts.
import { parentPort, workerData } from 'node:worker_threads';
import { plainMessageOf } from '../../backup/problems.ts';
import { resolvePaths } from '../../base/app-paths.ts';
import '../known-folders.ts';
import type { Call, Reply, ServiceName } from './remote.ts';

const LOADERS = {
  config: async () => new (await import('./config-service.ts')).ConfigFile(resolvePaths()),
  backups: async () => new (await import('./backups-service.ts')).BackupsAccess(resolvePaths()),
  listing: async () => new (await import('./listing-service.ts')).Listing(resolvePaths()),
};

const service = LOADERS[workerData as ServiceName]() as Promise<object> as Promise<
  Record<string, (request: object) => unknown>
>;

async function serve({ method, request, port }: Call): Promise<void> {
  const stop = new AbortController();
  port.on('message', () => stop.abort());
  const reply = (message: Reply): void => port.postMessage(message);
  const onProgress = (progress: unknown): void => reply({ progress });
  try {
    reply({ result: await (await service)[method]!({ ...request, signal: stop.signal, onProgress }) });
  } catch (error) {
    reply({ error: plainMessageOf(error) });
  }
}

parentPort!.on('message', (call: Call) => void serve(call));
