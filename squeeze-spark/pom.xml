<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>squeeze</groupId>
    <artifactId>squeeze-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>squeeze-spark</artifactId>
  <description>Sweeps and simulations on Apache Spark. Not in the main package.</description>

  <dependencies>
    <dependency>
      <groupId>squeeze</groupId>
      <artifactId>squeeze-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>4.3.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
