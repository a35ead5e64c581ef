import { expect, test } from 'vitest';
import { readerOf } from './bundle-facts';
import { readSpringModule } from './web-module';

const read = (headers: Record<string, string>) => readSpringModule(readerOf(Object.entries(headers)));

test('a web module that says nothing has the usual context, and a dispatcher on *.htm', () => {
  expect(read({})).toEqual({
    contextLocations: ['osgibundle:META-INF/spring/*.xml'],
    urlPatterns: ['*.htm'],
    filters: [],
  });
});

test("Spring-Context names a web module's files", () => {
  expect(read({ 'Spring-Context': 'conf/a.xml, classpath:b.xml, *;timeout:=5' }).contextLocations).toEqual([
    'osgibundle:conf/a.xml',
    'classpath:b.xml',
    'osgibundle:META-INF/spring/*.xml',
  ]);
});

test.for([
  ['Web-DispatcherServletUrlPatterns', 'app/*', "'app/*' is not a URL pattern"],
  ['Web-FilterMappings', 'guard;url-pattern:="/admin/*"', "'url-pattern' is not url-patterns"],
  ['Web-FilterMappings', 'guard;url-patterns="/a/*.do"', "'/a/*.do' is not a URL pattern"],
  ['Web-FilterMappings', 'guard;dispatcher:=sideways', "'sideways' is not one of REQUEST"],
] as const)('%s: %s is refused', ([header, value, complaint]) => {
  expect(() => read({ [header]: value })).toThrow(`(${header}): ${complaint}`);
});
