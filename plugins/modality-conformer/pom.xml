<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.efm</groupId>
    <artifactId>efm-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>efm-modality-conformer</artifactId>
  <description>3D conformers of given molecules.</description>

  <dependencies>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-plugin-sdk</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.efm</groupId>
      <artifactId>efm-chemistry</artifactId>
    </dependency>
  </dependencies>
</project>
