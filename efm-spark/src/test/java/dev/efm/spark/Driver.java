package dev.efm.spark;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** A driver that runs a command for each line of its input, so that the tests start one cluster between them. */
public final class Driver {
    static final String EXIT = "exit ";

    private Driver() {}

    public static void main(String[] arguments) throws IOException {
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("test"))) {
            for (String line = commands.readLine(); line != null; line = commands.readLine()) {
                System.out.println(EXIT + SparkMain.run(line.split("\t"), System.out, System.out, () -> spark));
            }
        }
    }
}
