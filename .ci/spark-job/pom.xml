<?xml version="1.0" encoding="UTF-8"?>
<!-- Gives the class path of one version of Spark. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>spark-job</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_${scala.binary}</artifactId>
      <version>${spark}</version>
    </dependency>
    <dependency>
      <!-- Spark is compiled for a newer Scala than the one that Maven would pick. -->
      <groupId>org.scala-lang</groupId>
      <artifactId>scala-library</artifactId>
      <version>${scala}</version>
    </dependency>
  </dependencies>
</project>
