import { expect, test } from 'vitest';
import { zipOf, type Files } from '../../../e2e/support/files';
import { folderNamed } from '../../../e2e/support/scratch';
import { configSchemas } from '../../config/schemas';
import { FolderContents } from '../contents/folder-contents';
import { servletNamespaceOf } from './class-files';

const { limits } = configSchemas.deployer.parse({}).deployer;
const webXml = (namespace: string) => ({ 'WEB-INF/web.xml': `<web-app xmlns="${namespace}"/>` });
const [OLD, NEW] = [
  webXml('http://xmlns.jcp.org/xml/ns/javaee'),
  webXml('https://jakarta.ee/xml/ns/jakartaee'),
];
const library = async (namespace: string) =>
  zipOf({ 'a/MainServlet.class': `\x1e${namespace}/servlet/Servlet` });

test.for<[string, Files, string]>([
  [
    'migrated classes with the old web.xml',
    { ...OLD, 'WEB-INF/classes/A.class': 'Ljakarta/servlet/Filter;' },
    'jakarta',
  ],
  ['a JSP that imports javax', { 'a.jsp': '<%@ page import="javax.servlet.http.*" %>' }, 'javax'],
  [
    'only a manifest that imports javax',
    { 'META-INF/MANIFEST.MF': 'Import-Package: javax.servlet\n' },
    'javax',
  ],
  ['only a new web.xml', NEW, 'jakarta'],
  ['only an old web.xml', OLD, 'javax'],
  [
    'a migrated library with the old web.xml',
    { ...OLD, 'WEB-INF/lib/a.jar': await library('jakarta') },
    'jakarta',
  ],
  [
    'an old library beside a damaged one',
    { 'WEB-INF/lib/a.jar': await library('javax'), 'WEB-INF/lib/b.jar': '' },
    'javax',
  ],
  [
    'only JSPs and an old tag library',
    {
      'a.jsp': '',
      'WEB-INF/lib/a.jar': await zipOf({ 'a/OutTag.class': 'Ljavax/servlet/jsp/PageContext;' }),
    },
    'javax',
  ],
  ['no sign at all', { 'a.jsp': '' }, 'jakarta'],
])('the namespace of a WAR with %s', async ([, files, expected]) => {
  const location = folderNamed('a.war', files);
  const contents = new FolderContents(location, { location, limits, signal: new AbortController().signal });
  expect(await servletNamespaceOf(contents)).toBe(expected);
});
