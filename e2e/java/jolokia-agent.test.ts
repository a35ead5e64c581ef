/** Asks our Jolokia and the real agent, inside the same JVM, the same questions. */
import { describe, expect, test } from 'vitest';
import { ask, freePort } from '../support/http';
import { GIVEN_PORT, jarOf, main } from '../support/jars';
import { compile, lacksJdk, published } from '../support/java';
import { jolokiaAt } from '../support/jolokia';
import { startProgram } from '../support/programs';
import { fileNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const POT = 'tea:type=Pot';
const SHELF = 'tea:type=Shelf';

const GETTERS = {
  'ObjectName getOwner()': 'new ObjectName("tea:type=Owner,name=Ann")',
  'ObjectName[] getGuests()': 'new ObjectName[] { getOwner() }',
  'TabularData getPrices()': 'table(new String[] { "kind", "size" }, SimpleType.INTEGER, 1, 2)',
  'TabularData getBySize()': 'table(new String[] { "size" }, SimpleType.INTEGER, 1, 2)',
  'TabularData getByList()':
    'table(new String[] { "size" }, new ArrayType<>(SimpleType.INTEGER, true), new int[] { 1 })',
  'TabularData getNoPrices()': 'table(new String[] { "size" }, SimpleType.INTEGER)',
  'Map<Object, Object> getNotes()':
    'new HashMap<>() {{ put("none", null); put(getOwner(), List.of(getOwner())); }}',
  'java.util.concurrent.TimeUnit getUnit()': 'java.util.concurrent.TimeUnit.DAYS',
  'java.time.temporal.ChronoUnit getNamedUnit()': 'java.time.temporal.ChronoUnit.HALF_DAYS',
  'java.net.URL getShop()': 'new java.net.URL("http://shop.example/tea")',
  'java.net.InetAddress getAddress()': 'java.net.InetAddress.getLoopbackAddress()',
  'Class<?> getKind()': 'Integer[].class',
  'File getRecipe()': 'new File("no-such-recipe")',
  'Date getBrewed()': 'new Date(86_400_000)',
  'char getGrade()': "'A'",
  'float getStrength()': '0.1f',
  'long getLeaves()': 'Long.MAX_VALUE',
  'byte[] getBytes()': 'new byte[] { 1, -2 }',
  'String getNothing()': 'null',
  'boolean isHot()': 'true',
};
const OPERATIONS = {
  'String pour()': '"nothing"',
  'String pour(int cups)': '"int " + cups',
  'String pour(long cups)': '"long " + cups',
  'String pour(String cups)': '"text " + cups',
  'String pour(long[] cups)': '"list " + Arrays.toString(cups)',
  'String pour(String kind, int cups)': 'kind + cups',
  'ObjectName greet(ObjectName guest)': 'guest',
};
const members = Object.entries({ ...GETTERS, ...OPERATIONS });
const OPEN_TYPES = 'import javax.management.openmbean.*;';

const SOURCES = {
  'pot.PotMBean': `${OPEN_TYPES} public interface PotMBean {
    ${members.map(([head]) => `${head} throws Exception;`).join('\n')}
    void setSecret(String secret);
  }`,
  'pot.Pot': `${OPEN_TYPES} public class Pot implements PotMBean {
    ${members.map(([head, value]) => `public ${head} throws Exception { return ${value}; }`).join('\n')}
    public void setSecret(String secret) {}
    TabularData table(String[] index, OpenType<?> sizeType, Object... sizes) throws Exception {
      String[] keys = { "kind", "size", "note" };
      var row = new CompositeType("Row", "Row", keys, keys, new OpenType<?>[] { SimpleType.STRING, sizeType, SimpleType.STRING });
      var table = new TabularDataSupport(new TabularType("Table", "Table", row, index));
      for (Object size : sizes) table.put(new CompositeDataSupport(row, keys, new Object[] { "green", size, null }));
      return table;
    }
  }`,
  'pot.ShelfMXBean': `public interface ShelfMXBean {
    Map<String, List<Integer>> getStock(); String getBroken(); ObjectName getPot(); void setPot(ObjectName pot);
  }`,
  'pot.Shelf': `public class Shelf implements ShelfMXBean {
    ObjectName pot;
    public Map<String, List<Integer>> getStock() { return Map.of("green", List.of(1, 2)); }
    public String getBroken() { throw new IllegalStateException("no tea"); }
    public ObjectName getPot() { return pot; }
    public void setPot(ObjectName pot) { this.pot = pot; }
  }`,
  'pot.Main': main(`var beans = java.lang.management.ManagementFactory.getPlatformMBeanServer();
    beans.registerMBean(new Pot(), new ObjectName("${POT}"));
    beans.registerMBean(new Shelf(), new ObjectName("${SHELF}"));
    serve(${GIVEN_PORT}, exchange -> "tea");`),
};

const BRIDGE_CLIENT = `import javax.management.*;
import javax.management.remote.*;

public class Client {
  public static void main(String[] args) throws Exception {
    try (JMXConnector connector = JMXConnectorFactory.connect(new JMXServiceURL(args[0]))) {
      for (String type : new String[] {"int", "long", "java.lang.String"})
        System.out.println(connector.getMBeanServerConnection().invoke(new ObjectName("${POT}"), "pour", new Object[] {2}, new String[] {type}));
    }
  }
}`;

type Question = { type: string; mbean?: string; [key: string]: unknown };

const read = (mbean: string, attribute?: string | string[], path?: string) => ({
  type: 'read',
  mbean,
  attribute,
  path,
});
const exec = (mbean: string, operation: string, ...args: unknown[]) => ({
  type: 'exec',
  mbean,
  operation,
  arguments: args,
});

/** A value with its numbers, which change from one moment to the next, left out. */
const shapeOf = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (_key, each) => (typeof each === 'number' ? 0 : each)));

describe.skipIf(lacksJdk())('beside the real Jolokia agent', { timeout: 180_000 }, () => {
  test("our answers for a JVM's beans are the same, and the other clients keep theirs", async () => {
    const [agent] = Object.values(await published('org.jolokia:jolokia-agent-jvm:2.5.0:jar:javaagent'));
    const [classes, server, port] = [await compile(SOURCES), await startServer(), await freePort()];
    const javaOptions = [
      `-javaagent:${fileNamed('agent.jar', agent!)}=host=127.0.0.1,port=${port},discoveryEnabled=false`,
      '-Duser.timezone=Asia/Tokyo',
    ];
    await server.act('deploy', {
      path: await zipNamed('pot.jar', jarOf(classes, 'pot')),
      settings: { javaOptions },
    });
    await expect
      .poll(() => server.act('listMBeans', { pattern: 'tea:*' }), { timeout: 20_000 })
      .toHaveLength(2);

    const jolokia = jolokiaAt(server.server.info.jolokiaUrl!, server.home);
    const names = await server.act('listMBeans', {});
    /** The JDK's beans have the key `jvm` in our tree. */
    const ourName = (mbean: string) => names.find((name) => name.startsWith(`${mbean},jvm=`)) ?? mbean;
    const ours = (question: Question) =>
      jolokia.post({ ...question, mbean: question.mbean && ourName(question.mbean) });
    const theirs = async (question: Question) => {
      const headers = { 'content-type': 'application/json' };
      const answer = await ask(port, '/jolokia/', {
        method: 'POST',
        headers,
        body: JSON.stringify(question),
      });
      // The agent refuses a bad request in HTTP itself.
      return answer.status === 200 ? answer.json() : { status: answer.status };
    };
    const compare = async (question: Question, status = 200, view = (value: unknown) => value) => {
      const [actual, expected] = [await ours(question), await theirs(question)];
      const label = `${JSON.stringify(question)} ${expected.error ?? ''} ${actual.error ?? ''}`;
      expect.soft([actual.status, expected.status], label).toEqual([status, status]);
      if (status !== 200)
        expect.soft(actual, label).toMatchObject({ '.error': true, error_type: expected.error_type });
      else expect.soft(view(actual.value ?? null), label).toEqual(view(expected.value ?? null));
    };

    const jdkBeans: string[] = (
      await theirs({ type: 'search', mbean: '*:*', config: { canonicalNaming: false } })
    ).value.filter((name: string) => /^(java|jdk|com\.sun)\./.test(name));
    expect(jdkBeans.length).toBeGreaterThan(15);
    for (const name of [...jdkBeans, POT, SHELF]) {
      const list = (mbean: string) => ({
        type: 'list',
        path: mbean.replace(/[!/]/g, '!$&').replace(':', '/'),
      });
      const { value } = await theirs(list(name));
      expect.soft((await jolokia.post(list(ourName(name)))).value, name).toEqual(value);
    }

    for (const question of [
      read(POT),
      ...Object.keys(GETTERS).map((head) => read(POT, /(?:get|is)(\w+)\(/.exec(head)![1])),
      read(POT, 'Prices', 'green/2/size'),
      read(POT, 'Owner', 'objectName'),
      read(SHELF, 'Stock', 'green/1'),
      read('tea:*', 'Stock'),
      read('java.lang:type=Runtime', ['SystemProperties', 'ObjectName', 'InputArguments', 'StartTime']),
      read('java.lang:type=Runtime', 'SystemProperties', 'java.version'),
      { ...read(POT, 'Hot'), target: null, path: null, config: null },
      exec(POT, 'pour()'),
      ...['int', 'long', 'java.lang.String'].map((type) => exec(POT, `pour(${type})`, 2)),
      exec(POT, 'pour([J)', [1, 2]),
      exec(POT, 'pour(java.lang.String)', null),
      exec(POT, 'pour(java.lang.String, int)', 'green', '2'),
      exec(POT, 'greet', 'tea:type=Guest,name=Bo'),
      exec('com.sun.management:type=HotSpotDiagnostic', 'getVMOption', 'MaxHeapSize'),
    ])
      await compare(question);
    for (const question of [
      read('java.lang:type=Memory'),
      read('java.lang:type=ClassLoading'),
      read('java.lang:type=OperatingSystem'),
      exec('java.lang:type=Threading', 'getThreadCpuTime(long)', 1),
      exec('java.lang:type=Threading', 'getThreadCpuTime([J)', [1]),
      exec('java.lang:type=Threading', 'getThreadInfo(long)', 2),
    ])
      await compare(question, 200, shapeOf);
    await compare(read(POT, 'Absent'), 404);
    await compare(read(SHELF, 'Broken'), 500);
    await compare(read(SHELF), 500);
    // The agent names JMX's wrapper here, and we name the exception inside it.
    const withoutReasons = (value: unknown) =>
      JSON.stringify(value, ['Stock', 'green', 'Broken', 'Absent', '.error']);
    const ignoring = { ...read(SHELF, ['Stock', 'Broken', 'Absent']), config: { ignoreErrors: true } };
    await compare(ignoring, 200, withoutReasons);
    expect
      .soft((await ours(ignoring)).value.Broken)
      .toMatchObject({ error_type: 'java.lang.IllegalStateException', error: 'no tea' });
    for (const operation of ['pour', 'pour(short)']) {
      const question = exec(POT, operation, 2);
      expect.soft((await theirs(question)).status).toBe(400);
      expect
        .soft(await ours(question))
        .toMatchObject({ status: 400, error: expect.stringContaining('pour(long)') });
    }
    const write = { type: 'write', mbean: SHELF, attribute: 'Pot', value: POT };
    await ours(write);
    await compare(write);
    await compare({ ...write, value: null }, 200, () => null);
    expect.soft((await jolokia.get(`/exec/${POT}/pour(long)/2`)).value).toBe('long 2');
    expect.soft((await jolokia.ask(`/read/${POT}/Leaves`)).text).toContain('"value":9223372036854775807,');

    expect((await server.act('readMBean', { objectName: POT })).attributes).toMatchObject({
      Owner: 'tea:type=Owner,name=Ann',
      BySize: [{ size: 1 }, { size: 2 }],
      Shop: 'http://shop.example/tea',
      Brewed: '1970-01-02T00:00:00Z',
    });
    expect(await server.act('invokeMBean', { objectName: POT, operation: 'greet', args: [POT] })).toBe(POT);
    expect((await server.act('describeMBean', { objectName: POT })).description).toBe(
      'Registered by pot.jar',
    );
    const { url } = await server.act('openJmxBridge', {});
    const { stdout } = await startProgram('java', [fileNamed('Client.java', BRIDGE_CLIENT), url]).ended;
    expect(stdout.trim().split(/\r?\n/)).toEqual(['int 2', 'long 2', 'text 2']);
  });
});
