package dmstudio.host;

import java.lang.reflect.Array;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.openmbean.ArrayType;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.CompositeDataSupport;
import javax.management.openmbean.CompositeType;
import javax.management.openmbean.OpenDataException;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.SimpleType;
import javax.management.openmbean.TabularData;

/** Converts between JMX's values and the core's, which are JSON. */
public final class Values {

  private static final Map<String, Class<?>> PRIMITIVES = Map.of(
    "boolean",
    Boolean.class,
    "byte",
    Byte.class,
    "short",
    Short.class,
    "int",
    Integer.class,
    "long",
    Long.class,
    "float",
    Float.class,
    "double",
    Double.class,
    "char",
    Character.class
  );

  private Values() {}

  static String jsonTypeOf(String javaType) {
    if (javaType == null) return "any";
    if (javaType.startsWith("[")) return "list";
    return switch (javaType.replace("java.lang.", "").toLowerCase(Locale.ROOT)) {
      case "void" -> "void";
      case "string", "javax.management.objectname" -> "string";
      case "boolean" -> "boolean";
      case "byte", "short", "int", "integer", "long" -> "integer";
      case "float", "double" -> "number";
      default -> "any";
    };
  }

  static String javaTypeOf(String jsonType) {
    return switch (jsonType) {
      case "void" -> "void";
      case "string" -> String.class.getName();
      case "boolean" -> "boolean";
      case "integer" -> "long";
      case "number" -> "double";
      case "object" -> CompositeData.class.getName();
      default -> Object.class.getName();
    };
  }

  /**
   * Like `toJson`, but gives a failure as text. Reading a value runs an application's code, and a fault there
   * must not spoil the report that the value is part of.
   */
  public static Object toJsonOrReason(Object value) {
    try {
      return toJson(value);
    } catch (RuntimeException | LinkageError | StackOverflowError error) {
      return "(cannot be shown: " + error + ")";
    }
  }

  /** A value that JSON has no form for becomes its text. */
  static Object toJson(Object value) {
    if (value == null || value instanceof Boolean) return value;
    if (value instanceof Number number) return plainOf(number);
    if (value instanceof Date date) return Instant.ofEpochMilli(date.getTime()).toString();
    if (value instanceof TabularData table) return toJson(table.values());
    if (value instanceof Collection<?> items) return items.stream().map(Values::toJson).toList();
    if (value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
        .mapToObj(index -> toJson(Array.get(value, index)))
        .toList();
    }
    Map<String, Object> members = new LinkedHashMap<>();
    if (value instanceof CompositeData data) {
      for (String key : data.getCompositeType().keySet()) members.put(key, toJson(data.get(key)));
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, member) -> members.put(String.valueOf(key), toJson(member)));
    } else {
      return value.toString();
    }
    return members;
  }

  /** Gson would write the fields of a kind of number that it does not know, such as a LongAdder. */
  private static Object plainOf(Number number) {
    double value = number.doubleValue();
    if (!Double.isFinite(value)) return number.toString();
    if (Set.of("java.lang", "java.math").contains(number.getClass().getPackageName())) return number;
    return value == number.longValue() ? (Object) number.longValue() : (Object) value;
  }

  static Object fromJson(Object value, String javaType) throws JMException {
    if (value == null) return null;
    if (javaType.equals(ObjectName.class.getName())) return new ObjectName(value.toString());
    try {
      Class<?> type = PRIMITIVES.containsKey(javaType) ? PRIMITIVES.get(javaType) : Class.forName(javaType);
      return Core.JSON.fromJson(Core.JSON.toJsonTree(value), type);
    } catch (ClassNotFoundException unknown) {
      throw new JMException("A " + javaType + " cannot be given as JSON.");
    }
  }

  /** Converts JSON to open types, which every JMX client has. A list of mixed kinds becomes strings. */
  static Object toOpen(Object json) throws OpenDataException {
    if (json instanceof List<?> items) {
      Object[] values = new Object[items.size()];
      for (int index = 0; index < values.length; index++) values[index] = toOpen(items.get(index));
      boolean isTable = values.length > 0 && Arrays.stream(values).allMatch(CompositeData.class::isInstance);
      if (isTable) return Arrays.copyOf(values, values.length, CompositeData[].class);
      return items
        .stream()
        .map(Values::textOf)
        .toArray(String[]::new);
    }
    if (!(json instanceof Map<?, ?> members)) return json;
    if (members.isEmpty()) return null;
    String[] keys = members.keySet().toArray(String[]::new);
    Object[] values = new Object[keys.length];
    OpenType<?>[] types = new OpenType<?>[keys.length];
    for (int index = 0; index < keys.length; index++) {
      Object member = members.get(keys[index]);
      // The members of one composite array must be alike, which JSON does not promise.
      values[index] =
        member instanceof List<?> items
          ? items
              .stream()
              .map(Values::textOf)
              .toArray(String[]::new)
          : toOpen(member);
      types[index] = openTypeOf(values[index]);
    }
    return new CompositeDataSupport(new CompositeType("Value", "Value", keys, keys, types), keys, values);
  }

  private static OpenType<?> openTypeOf(Object value) throws OpenDataException {
    if (value instanceof CompositeData data) return data.getCompositeType();
    if (value instanceof String[]) return ArrayType.getArrayType(SimpleType.STRING);
    if (value instanceof Boolean) return SimpleType.BOOLEAN;
    if (value instanceof Long) return SimpleType.LONG;
    return value instanceof Double ? SimpleType.DOUBLE : SimpleType.STRING;
  }

  private static String textOf(Object json) {
    return json instanceof String text ? text : Core.JSON.toJson(json);
  }
}
