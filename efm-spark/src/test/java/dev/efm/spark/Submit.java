package dev.efm.spark;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Starts spark-submit from the installation that the build lays out. Everything listens on the loopback address. */
final class Submit {
    static final Path JAR = Path.of("target/efm-spark.jar").toAbsolutePath();

    private static final Path HOME = Path.of("test-cluster/target").toAbsolutePath();
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    private Submit() {}

    static ProcessBuilder command(Path directory, String master, String... arguments) throws IOException {
        Path logging = Files.writeString(directory.resolve("log4j2.properties"), """
                rootLogger.level=warn
                rootLogger.appenderRef.all.ref=all
                appender.all.type=Console
                appender.all.name=all
                appender.all.target=SYSTEM_ERR
                """);
        String options = QUICK_START + " -Dlog4j2.configurationFile=" + logging.toUri();
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(options.split(" ")));
        for (String opened : List.of("sun.nio.ch", "java.nio", "java.lang", "java.lang.invoke", "java.util")) {
            command.add("--add-opens=java.base/" + opened + "=ALL-UNNAMED");
        }
        command.addAll(List.of("-Xmx2g", "-cp", HOME.resolve("jars") + File.separator + "*"));
        command.addAll(List.of("org.apache.spark.deploy.SparkSubmit", "--master", master));
        for (String setting : List.of(
                "spark.ui.enabled=false",
                "spark.master.rest.enabled=false",
                "spark.driver.host=127.0.0.1",
                "spark.local.dir=" + directory,
                "spark.executor.extraJavaOptions=" + options)) {
            command.addAll(List.of("--conf", setting));
        }
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME", HOME.toString(),
                        "SPARK_SCALA_VERSION", "2.13",
                        "SPARK_LOCAL_IP", "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME", "127.0.0.1"));
        return builder;
    }
}
