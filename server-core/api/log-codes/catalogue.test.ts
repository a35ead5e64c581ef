import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../../../e2e/support/files';
import { catalogue, definitionOf, severityOf, subsystemOf, type KnownLogCode } from './catalogue';

/** Chapter 9 of dm Server's user guide: each code, and the names of its inserts. */
const GUIDE = `
SPCC0000E SPCN0000E:service:interface SPCN0001E:class:reference:bundle SPCN0002E:mbean SPCN0003E SPCN0004I
SPCO0000E:path SPCO0001E:path SPCO0002E:path:key SPCO0003E:path:key SPCO0004E:path SPCO0005E:path:value
SPCO0006E:path:value SPCO0007E:path:value SPCO0008E:path:value SPCO0009E:path:value SPCO0010W:directory
SPCO0011E:point SPCO0012W:filename SPCO1000E:line:column SPCO1001E:line:column SPCO1002E:line:column
SPCO1003E:line:column SPCO1004E:line:column SPCO1005E:line:column SPCO1006E:line:column
SPCO1007E:line:column SPCO1008E:line:column SPCO1009E:line:column SPCO1010E:line:column
SPCO1011E:line:column SPCO1100E:line:column SPDE0000E:descriptor SPDE0002E:version:descriptor
SPDE0003E:application:version:package SPDE0004E:application:version:constraints SPDE0005E:resource
SPDE0006E:resource SPDE0007E:resource SPDE0008E:resource SPDE0009E:name:version:package:bundle
SPDE0010I:application:version SPDE0011E SPDE0012I:application:version SPDE0013E:application:version
SPDE0014I:module:application:version SPDE0015E:module:application:version SPDE0016E:descriptor
SPDE0017W:location:module:application:version SPDE0018E:location:bundle:version SPDE0019I:artifact
SPDE0020E:bundle SPDE0021E:uri:application SPDE0022E:uri:name:application SPDE0023E SPDE0024E:file
SPDE0025E:module SPDE0026E:module SPDE0027E:module SPDE0028E:module SPDE0029E:module SPDE0030E:module
SPDE0031E:module SPDE0032E:module SPDE0033E:module SPDE0034E:module SPDE0035E:artifact
SPDE0036E:scope:version:name SPDE0037E:name:application SPDE0038E:location SPDE0039E:location
SPDE0040E:module SPDE0041E:manifest:module SPDE0042E:module SPDE0043E:module SPDE0044E:module
SPDE0045E:location SPDE0046E:location SPDE0047E:location SPDE1000E:exception SPDE1001E:exception
SPDE1002E:position SPDE1003E:token SPDE1004E:option SPDE1005E:rule SPDE1006E:semantic SPDE1007E:symbols
SPDE1008E:symbols SPDE1009E:symbols SPDE1025W:exceptions SPDE1026W:exception SPDE1027W:position
SPDE1028W:type SPDE1029W:option SPDE1030W:sub_rule SPDE1031W:semantic SPDE1032W:symbols SPDE1033W:symbols
SPDE1034W:symbols SPDE1050I:symbols SPDE1051I:exception SPDE1052I:position SPDE1053I:type SPDE1054I:option
SPDE1055I:sub_rule SPDE1056I:semantic SPDE1057I:symbols SPDE1058I:symbols SPDE1059I:symbols SPDE1085E:error
SPFF0000E:directory SPFF0001I:directory SPFF0002I:file SPFF0003E:bundle:subsystem SPKB0001I SPKB0002E
SPKE0000I SPKE0001I SPKE0051E:element SPOP0001W:definition:version:location
SPOP0002W:bundle:name:version:location SPOP0003W:bundle SPOP0004W:bundle:error SPPM0000I:profile
SPPM0001I:profile SPPM0002I:profile SPPM0003E:profile:bundle SPPM0004W:profile:bundle SPSC0000I:port
SPSC0001I:port:ssl SPSC0002I SPSC0003E SPSC0004E SPSC1000I:application SPSC1001I:application
SPSC1002I:application SPSC1003E:application SPSC1004E:application:bundle:time SPSC2000E:war
SPWE1000E:context:bundle SPWE1001E:context:bundle:time`
  .trim()
  .split(/\s+/)
  .map((entry) => entry.split(':') as [KnownLogCode, ...string[]]);

const codes = Object.keys(catalogue) as KnownLogCode[];

test("the codes below 3000 are the guide's 141, with its inserts", () => {
  expect(GUIDE).toHaveLength(141);
  expect(codes.filter((code) => code[4] !== '3').sort()).toEqual(GUIDE.map(([code]) => code).sort());
  const absent = GUIDE.flatMap(([code, ...inserts]) =>
    inserts
      .filter((name) => !definitionOf(code).message.includes(`{${name}}`))
      .map((name) => `${code} ${name}`),
  );
  expect(absent).toEqual([]);
});

test('each code has a subsystem, and each warning and error a remedy', () => {
  expect(codes.filter((code) => !subsystemOf(code))).toEqual([]);
  const withoutRemedy = codes.filter((code) => severityOf(code) !== 'info' && !definitionOf(code).remedy);
  expect(withoutRemedy.sort()).toEqual([]);
});

test('a code is raised somewhere, or says why it is not', () => {
  const source = ['server-core', 'electron', 'renderer']
    .flatMap((folder) =>
      readdirSync(path.join(projectRoot, folder), { recursive: true, encoding: 'utf8' })
        .filter((name) => /(?<!\.test)\.tsx?$/.test(name) && !name.includes('log-codes'))
        .map((name) => readFileSync(path.join(projectRoot, folder, name), 'utf8')),
    )
    .join();
  expect(
    codes.filter((code) => source.includes(`'${code}'`) === Boolean(definitionOf(code).whyNotHere)),
  ).toEqual([]);
});
