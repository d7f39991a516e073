<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.efm</groupId>
    <artifactId>efm-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>efm-plugin-testkit</artifactId>
  <description>A contract test for every extension point.</description>

  <dependencies>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
    <!-- What a plugin under test runs beside. -->
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-engine-onnx</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-flow-standard</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-modality-points</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-expand-concat</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
