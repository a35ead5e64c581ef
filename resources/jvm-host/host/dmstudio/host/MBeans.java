package dmstudio.host;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.management.Attribute;
import javax.management.AttributeNotFoundException;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.MBeanServer;
import javax.management.Notification;
import javax.management.NotificationBroadcaster;
import javax.management.ObjectName;

/** The JVM's and applications' MBeans, for the core. The records mirror `server-core/api/mbeans.ts`. */
public final class MBeans {

  record Listed(String objectName, String owner) {}

  record AttributeInfo(
    String name,
    String type,
    String description,
    boolean isWritable,
    JavaAttribute java
  ) {}

  record JavaAttribute(String type, boolean isReadable, boolean hasIsGetter) {}

  record Parameter(String name, String type, String javaType, String description) {}

  record OperationInfo(
    String name,
    String description,
    List<Parameter> parameters,
    String returns,
    String javaReturns
  ) {}

  record ConstructorInfo(String name, String description, List<Parameter> parameters) {}

  record NotificationInfo(String name, String description, String[] types) {}

  record JavaBean(
    String className,
    String description,
    List<ConstructorInfo> constructors,
    List<NotificationInfo> notifications
  ) {}

  record Info(
    String description,
    List<AttributeInfo> attributes,
    List<OperationInfo> operations,
    JavaBean java
  ) {}

  private static final Pattern PLATFORM_DOMAIN = Pattern.compile("(java|jdk|com\\.sun)\\..*");

  private final Supplier<MBeanServer> server;
  private final Core core;
  private final Function<ObjectName, String> ownerOf;
  private Set<ObjectName> known = new HashSet<>();

  MBeans(Supplier<MBeanServer> server, Core core, Function<ObjectName, String> ownerOf) {
    this.server = server;
    this.core = core;
    this.ownerOf = ownerOf;
  }

  static boolean isPlatforms(ObjectName name) {
    return PLATFORM_DOMAIN.matcher(name.getDomain()).matches();
  }

  public Info describeMBean(String name) throws JMException {
    MBeanInfo info = server.get().getMBeanInfo(new ObjectName(name));
    return new Info(
      text(info.getDescription()),
      Arrays.stream(info.getAttributes())
        .map(each ->
          new AttributeInfo(
            each.getName(),
            Values.jsonTypeOf(each.getType()),
            text(each.getDescription()),
            each.isWritable(),
            new JavaAttribute(text(each.getType()), each.isReadable(), each.isIs())
          )
        )
        .toList(),
      Arrays.stream(info.getOperations()).map(MBeans::infoOf).toList(),
      javaBeanOf(info)
    );
  }

  public Object readMBean(String name, String attribute, String form) throws JMException {
    return inForm(form, server.get().getAttribute(new ObjectName(name), attribute));
  }

  public void writeMBean(String name, String attribute, Object value) throws JMException {
    ObjectName bean = new ObjectName(name);
    MBeanAttributeInfo info = Arrays.stream(server.get().getMBeanInfo(bean).getAttributes())
      .filter(each -> each.getName().equals(attribute))
      .findFirst()
      .orElseThrow(() -> new AttributeNotFoundException(attribute));
    server.get().setAttribute(bean, new Attribute(attribute, Values.fromJson(value, info.getType())));
  }

  public Object invokeMBean(String name, String operation, List<Object> args, String[] types, String form)
    throws JMException {
    ObjectName bean = new ObjectName(name);
    Object[] values = new Object[types.length];
    for (int index = 0; index < values.length; index++) values[index] = Values.fromJson(
      args.get(index),
      types[index]
    );
    return inForm(form, server.get().invoke(bean, operation, values, types));
  }

  synchronized List<Listed> list() {
    Set<ObjectName> names = server.get().queryNames(null, null);
    // The core has a delegate and a Jolokia agent of its own.
    names.removeIf(name -> Set.of("JMImplementation", "jolokia").contains(name.getDomain()));
    for (ObjectName name : names) if (!known.contains(name) && ownerOf.apply(name) != null) listenTo(name);
    known = names;
    return names
      .stream()
      .map(name -> new Listed(name.toString(), ownerOf.apply(name)))
      .sorted(Comparator.comparing(Listed::objectName))
      .toList();
  }

  /** Used only for applications' beans: the JVM's report each garbage collection and would drown them. */
  private void listenTo(ObjectName name) {
    try {
      if (server.get().isInstanceOf(name, NotificationBroadcaster.class.getName())) {
        server
          .get()
          .addNotificationListener(
            name,
            (notification, handback) -> sendToCore(name, notification),
            null,
            null
          );
      }
    } catch (JMException | RuntimeException ignored) {
      // The bean has been unregistered since it was listed, or takes no listeners.
    }
  }

  private void sendToCore(ObjectName source, Notification notification) {
    Map<String, Object> event = new HashMap<>(
      Map.of(
        "source",
        source.toString(),
        "type",
        text(notification.getType()),
        "message",
        text(notification.getMessage())
      )
    );
    event.put("userData", Values.toJsonOrReason(notification.getUserData()));
    core.tell("notify", event);
  }

  private static Object inForm(String form, Object value) {
    return "jolokia".equals(form) ? JolokiaValues.toText(value) : Values.toJson(value);
  }

  private static JavaBean javaBeanOf(MBeanInfo info) {
    return new JavaBean(
      text(info.getClassName()),
      text(info.getDescription()),
      Arrays.stream(info.getConstructors())
        .map(each ->
          new ConstructorInfo(
            text(each.getName()),
            text(each.getDescription()),
            parametersOf(each.getSignature())
          )
        )
        .toList(),
      Arrays.stream(info.getNotifications())
        .map(each ->
          new NotificationInfo(text(each.getName()), text(each.getDescription()), each.getNotifTypes())
        )
        .toList()
    );
  }

  private static List<Parameter> parametersOf(MBeanParameterInfo[] signature) {
    return Arrays.stream(signature)
      .map(each ->
        new Parameter(
          text(each.getName()),
          Values.jsonTypeOf(each.getType()),
          text(each.getType()),
          text(each.getDescription())
        )
      )
      .toList();
  }

  private static OperationInfo infoOf(MBeanOperationInfo operation) {
    return new OperationInfo(
      operation.getName(),
      text(operation.getDescription()),
      parametersOf(operation.getSignature()),
      Values.jsonTypeOf(operation.getReturnType()),
      operation.getReturnType()
    );
  }

  private static String text(String value) {
    return Objects.requireNonNullElse(value, "");
  }
}
