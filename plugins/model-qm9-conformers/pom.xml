<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.efm</groupId>
    <artifactId>efm-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>efm-model-qm9-conformers</artifactId>
  <description>The shipped model of small molecules' conformers.</description>

  <dependencies>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-api</artifactId>
    </dependency>
    <!-- The plugins that it was trained with. An application names the modality's sample type. -->
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-modality-conformer</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-expand-child</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-flow-standard</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
