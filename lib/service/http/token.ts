import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { OptionError } from '../../support/errors.js';

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** A test of `Authorization` headers, whose time tells nothing about the token. Without a token, all pass. */
export function tokenTest(token: string | undefined): (header: string | undefined) => boolean {
  if (token === undefined) return () => true;
  if (typeof token !== 'string' || !/^[!-~]+$/.test(token)) {
    throw new OptionError('Expected one or more printable ASCII characters, without spaces, for the token');
  }
  const expected = digest(token);
  return (header) => timingSafeEqual(digest(/^bearer +(\S+)$/i.exec(header ?? '')?.[1] ?? ''), expected);
}

/** No name but `localhost` counts, since what a name resolves to can change. */
export function isLoopback(host: string): boolean {
  const family = isIP(host);
  if (family === 0) return host.toLowerCase() === 'localhost';
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return loopback.check(host, family === 6 ? 'ipv6' : 'ipv4');
}
