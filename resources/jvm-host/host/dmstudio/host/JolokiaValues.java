package dmstudio.host;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URL;
import java.text.SimpleDateFormat;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.CompositeType;
import javax.management.openmbean.SimpleType;
import javax.management.openmbean.TabularData;

/** Writes JMX's values in the shapes that Jolokia's own agent gives them. */
final class JolokiaValues {

  /** The key that `server-core/modules/java/jvm-contents.ts` looks for. */
  private static final String EXACT_INTEGER = "\0integer";
  /** The bits of an integer that a JavaScript number holds exactly. */
  private static final int SAFE_BITS = 53;
  private static final Gson WITH_NULLS = new GsonBuilder().serializeNulls().create();

  private JolokiaValues() {}

  /** The result is text, since the link to the core leaves out the members that are null. */
  static String toText(Object value) {
    return WITH_NULLS.toJson(shapeOf(value));
  }

  private static Object shapeOf(Object value) {
    if (value == null) return null;
    if (value instanceof Long || value instanceof BigInteger) {
      String digits = value.toString();
      return new BigInteger(digits).bitLength() > SAFE_BITS ? Map.of(EXACT_INTEGER, digits) : value;
    }
    if (value instanceof Enum<?> || value instanceof Date) return textOf(value);
    if (value instanceof ObjectName) return Map.of("objectName", textOf(value));
    if (value instanceof URL) return Map.of("url", textOf(value));
    if (value instanceof InetAddress) return Map.of("address", textOf(value));
    if (value instanceof File file) return shapeOfFile(file);
    if (value instanceof Class<?> type) {
      return type.isInterface()
        ? Map.of("name", type.getName())
        : Map.of("name", type.getName(), "interfaces", shapeOf(type.getInterfaces()));
    }
    if (value instanceof TabularData table) return shapeOfTable(table);
    if (value instanceof Collection<?> items) return items.stream().map(JolokiaValues::shapeOf).toList();
    if (value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
        .mapToObj(index -> shapeOf(Array.get(value, index)))
        .toList();
    }
    Map<String, Object> members = new LinkedHashMap<>();
    if (value instanceof CompositeData data) {
      for (String key : data.getCompositeType().keySet()) members.put(key, shapeOf(data.get(key)));
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, member) -> members.put(textOf(key), shapeOf(member)));
    } else {
      return Values.toJson(value);
    }
    return members;
  }

  /** A table is a map with one level for each column of its index. An MXBean's Map is a map again. */
  @SuppressWarnings("unchecked")
  private static Object shapeOfTable(TabularData table) {
    List<String> index = table.getTabularType().getIndexNames();
    CompositeType rowType = table.getTabularType().getRowType();
    if (!index.stream().allMatch(column -> rowType.getType(column) instanceof SimpleType)) {
      return Map.of("indexNames", index, "values", shapeOf(table.values()));
    }
    boolean isMap = index.equals(List.of("key")) && rowType.keySet().equals(Set.of("key", "value"));
    Map<String, Object> tree = new LinkedHashMap<>();
    for (CompositeData row : (Collection<CompositeData>) table.values()) {
      Map<String, Object> level = tree;
      for (String column : index.subList(0, index.size() - 1)) {
        level = (Map<String, Object>) level.computeIfAbsent(textOf(row.get(column)), key ->
          new LinkedHashMap<>()
        );
      }
      level.put(textOf(row.get(index.get(index.size() - 1))), shapeOf(isMap ? row.get("value") : row));
    }
    return tree;
  }

  private static Object shapeOfFile(File file) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("name", file.getName());
    facts.put("exists", file.exists());
    facts.put("directory", file.isDirectory());
    facts.put("length", file.length());
    facts.put("lastModified", file.lastModified());
    try {
      facts.put("canonicalPath", file.getCanonicalPath());
    } catch (IOException invalid) {
      facts.put("canonicalPath", null);
    }
    return facts;
  }

  /** The value as one string, which is also its form as a key. */
  private static String textOf(Object value) {
    if (value instanceof ObjectName name) return name.getCanonicalName();
    if (value instanceof Enum<?> constant) return constant.name();
    if (value instanceof Class<?> type) return type.getName();
    if (value instanceof InetAddress address) return address.getHostAddress().split("%")[0];
    if (value instanceof Date date) {
      return new SimpleDateFormat("yyyy-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT).format(date);
    }
    return String.valueOf(value);
  }
}
