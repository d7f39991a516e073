package dev.efm.chemistry;

/** Internal: keeps CDK's fallback logger, which writes to standard error, from printing. */
public final class CdkLog {
    private CdkLog() {}

    /** Raises that logger's level, unless the application has chosen one. CDK's classes read it when they load. */
    public static void quieten() {
        System.getProperties().putIfAbsent("cdk.logging.level", "fatal");
    }
}
