package dmstudio.host;

import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Makes Equinox ask `dmstudio.osgi.DataAreas` where a bundle's data is, which it has no hook for. A link from
 * its storage would do the same, but Equinox deletes that storage, and follows a Windows junction as it does.
 */
final class DataAreaPatch extends ClassVisitor {

  private static final String BUNDLE_INFO = "org/eclipse/osgi/storage/BundleInfo";

  private DataAreaPatch(ClassVisitor next) {
    super(Opcodes.ASM9, next);
  }

  static void applyTo(ClassLoader equinox) {
    Agent.changeOnLoad(equinox, BUNDLE_INFO, DataAreaPatch::new);
  }

  @Override
  public MethodVisitor visitMethod(
    int access,
    String name,
    String descriptor,
    String signature,
    String[] thrown
  ) {
    MethodVisitor next = super.visitMethod(access, name, descriptor, signature, thrown);
    if (!name.equals("getDataFile")) return next;
    return new MethodVisitor(Opcodes.ASM9, next) {
      @Override
      public void visitMethodInsn(int opcode, String owner, String called, String type, boolean isInterface) {
        super.visitMethodInsn(opcode, owner, called, type, isInterface);
        if (!called.equals("getFile")) return;
        super.visitVarInsn(Opcodes.ALOAD, 0);
        super.visitMethodInsn(Opcodes.INVOKEVIRTUAL, BUNDLE_INFO, "getBundleId", "()J", false);
        super.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          "dmstudio/osgi/DataAreas",
          "choose",
          "(Ljava/io/File;J)Ljava/io/File;",
          false
        );
      }
    };
  }
}
