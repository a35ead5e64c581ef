import { expect, test } from 'vitest';
import { hostNameFor } from './identity';

test.for([
  ['@acme/Shop', 'node', 'shop.localhost'],
  ['chart.js', 'node', 'chart.js.localhost'],
  ['Mon Café!.war', 'war', 'mon-cafe.localhost'],
  ['port#tides.war', 'war', 'port-tides.localhost'],
  ['店', 'site', undefined],
] as const)('%s is a %s at %s', ([name, type, hostName]) =>
  expect(hostNameFor({ name, type, version: '0', naming: type === 'node' ? 'npm' : undefined })).toBe(
    hostName,
  ),
);
