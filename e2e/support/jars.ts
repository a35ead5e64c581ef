/** Small programs that run as executable jars. */
import type { Files } from './files';
import type { Classes } from './java';

export const main = (body: string, members = '') => `public class Main {
  public static void main(String[] args) throws Exception { ${body} }
  /** Answers each request with what \`page\` gives for it. */
  static void serve(int port, Page page) throws IOException {
    var server = com.sun.net.httpserver.HttpServer.create(new java.net.InetSocketAddress(port), 0);
    server.createContext("/", exchange -> {
      byte[] text;
      try { text = String.valueOf(page.of(exchange)).getBytes(); } catch (Exception error) { text = error.toString().getBytes(); }
      exchange.sendResponseHeaders(200, text.length);
      exchange.getResponseBody().write(text);
      exchange.close();
    });
    server.start();
  }
  interface Page { Object of(com.sun.net.httpserver.HttpExchange exchange) throws Exception; }
  ${members}
}`;

export const GIVEN_PORT = 'Integer.parseInt(System.getenv("PORT"))';

export const manifestOf = (headers: Record<string, string>): Files => ({
  'META-INF/MANIFEST.MF': Object.entries({ 'Manifest-Version': '1.0', ...headers })
    .map(([name, value]) => `${name}: ${value}\n`)
    .join(''),
});

export const jarOf = (classes: Classes, name: string, headers = {}): Files => ({
  ...manifestOf({ 'Main-Class': `${name}.Main`, ...headers }),
  ...classes(name),
});
