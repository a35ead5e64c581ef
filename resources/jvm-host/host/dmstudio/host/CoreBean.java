package dmstudio.host;

import java.util.Arrays;
import java.util.concurrent.CompletionException;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanException;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.NotificationBroadcasterSupport;
import javax.management.openmbean.OpenDataException;

/** Adapts one of the core's MBeans to JMX. */
final class CoreBean extends NotificationBroadcasterSupport implements DynamicMBean {

  private final String name;
  private final Core core;
  private volatile MBeanInfo info = new MBeanInfo(CoreBean.class.getName(), "", null, null, null, null);

  CoreBean(String name, Core core) {
    this.name = name;
    this.core = core;
  }

  @Override
  public Object getAttribute(String attribute) throws MBeanException {
    return ask("readCoreBean", name, attribute);
  }

  @Override
  public void setAttribute(Attribute attribute) throws MBeanException {
    ask("writeCoreBean", name, attribute.getName(), Values.toJson(attribute.getValue()));
  }

  @Override
  public Object invoke(String operation, Object[] args, String[] signature) throws MBeanException {
    Object values = Values.toJson(args == null ? new Object[0] : args);
    return ask(
      "invokeCoreBean",
      name,
      operation,
      values,
      isOverload(operation, signature) ? signature : null
    );
  }

  /** Only an overload is shown with its exact Java types, so any other signature would mean nothing to the core. */
  private boolean isOverload(String operation, String[] signature) {
    var namesakes = Arrays.stream(getMBeanInfo().getOperations())
      .filter(each -> each.getName().equals(operation))
      .map(each -> Arrays.stream(each.getSignature()).map(MBeanParameterInfo::getType).toArray())
      .toList();
    return namesakes.size() > 1 && namesakes.stream().anyMatch(types -> Arrays.equals(types, signature));
  }

  @Override
  public AttributeList getAttributes(String[] attributes) {
    AttributeList read = new AttributeList();
    for (String attribute : attributes) {
      try {
        read.add(new Attribute(attribute, getAttribute(attribute)));
      } catch (JMException unreadable) {
        // JMX leaves out what can't be read.
      }
    }
    return read;
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    AttributeList written = new AttributeList();
    for (Attribute attribute : attributes.asList()) {
      try {
        setAttribute(attribute);
        written.add(attribute);
      } catch (JMException refused) {
        // JMX leaves out what can't be written.
      }
    }
    return written;
  }

  /** If the bean's application does not answer, the last known description is returned. */
  @Override
  public MBeanInfo getMBeanInfo() {
    try {
      info = infoOf(core.ask(MBeans.Info.class, "describeCoreBean", name));
    } catch (CompletionException unanswered) {
      // Reading the bean's attributes will report the reason.
    }
    return info;
  }

  private Object ask(String method, Object... args) throws MBeanException {
    try {
      return Values.toOpen(core.ask(Object.class, method, args));
    } catch (CompletionException | OpenDataException failed) {
      String reason = (failed.getCause() == null ? failed : failed.getCause()).getMessage();
      throw new MBeanException(new JMException(reason), reason);
    }
  }

  private static MBeanInfo infoOf(MBeans.Info described) {
    MBeanAttributeInfo[] attributes = described
      .attributes()
      .stream()
      .map(each ->
        new MBeanAttributeInfo(
          each.name(),
          Values.javaTypeOf(each.type()),
          each.description(),
          true,
          each.isWritable(),
          false
        )
      )
      .toArray(MBeanAttributeInfo[]::new);
    MBeanOperationInfo[] operations = described
      .operations()
      .stream()
      .map(each ->
        new MBeanOperationInfo(
          each.name(),
          each.description(),
          parametersOf(each, described),
          Values.javaTypeOf(each.returns()),
          MBeanOperationInfo.UNKNOWN
        )
      )
      .toArray(MBeanOperationInfo[]::new);
    return new MBeanInfo(
      CoreBean.class.getName(),
      described.description(),
      attributes,
      null,
      operations,
      null
    );
  }

  /** JConsole can't call an operation that takes an Object, and the core reads any value from text. */
  private static MBeanParameterInfo[] parametersOf(MBeans.OperationInfo operation, MBeans.Info bean) {
    boolean isOverloaded =
      bean
        .operations()
        .stream()
        .filter(each -> each.name().equals(operation.name()))
        .count() > 1;
    return operation
      .parameters()
      .stream()
      .map(each ->
        new MBeanParameterInfo(
          each.name(),
          isOverloaded
            ? each.javaType()
            : Values.javaTypeOf(each.type().equals("any") ? "string" : each.type()),
          each.name()
        )
      )
      .toArray(MBeanParameterInfo[]::new);
  }
}
