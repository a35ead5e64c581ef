/** Java applications that keep data or listen on a port of their own. */
import type { Files } from './files';
import { published, servlet } from './java';

const URL = '"jdbc:h2:file:./data" + getServletContext().getContextPath()';
const CONNECT = `new org.h2.Driver().connect(${URL}, new Properties())`;

/** Adds the query string as a row, if there is one. Otherwise lists the rows. */
const ledger = (answer: string, setUp = '') =>
  servlet(answer, setUp).replace(
    /}$/,
    `java.sql.Connection kept;
    Object once(String row) throws Exception { try (var connection = ${CONNECT}) { return use(connection, row); } }
    synchronized Object use(java.sql.Connection connection, String row) throws Exception {
      try (var statement = connection.createStatement()) {
        statement.execute("create table if not exists ledger (entry varchar)");
        if (row != null) return statement.executeUpdate("insert into ledger values ('" + row + "')");
        var found = statement.executeQuery("select listagg(entry, ' ') from ledger");
        found.next();
        return found.getString(1);
      }
    } }`,
  );

/** `eager` opens its H2 file as it starts and, like many an application, never closes it. `lazy` opens it for each request. */
export const LEDGERS = {
  'eager.Page': ledger('use(kept, request.getQueryString())', `kept = ${CONNECT};`),
  'lazy.Page': ledger('once(request.getQueryString())'),
};

export async function h2Library(): Promise<Files> {
  const [jar] = Object.values(await published('com.h2database:h2:2.3.232'));
  return { 'WEB-INF/lib/h2.jar': jar! };
}

export async function felixJetty() {
  const [jetty, servletApi] = Object.values(
    await published(
      'org.apache.felix:org.apache.felix.http.jetty12:2.0.8',
      'org.apache.felix:org.apache.felix.http.servlet-api:6.1.0',
    ),
  );
  return { jetty: jetty!, servletApi: servletApi! };
}

/** The value of JAVA_OPTS that makes Felix's Jetty listen on that loopback port. */
export const jettyOptions = (port: number) =>
  `${process.env.JAVA_OPTS ?? ''} -Dorg.osgi.service.http.port=${port} -Dorg.apache.felix.http.host=127.0.0.1`;
