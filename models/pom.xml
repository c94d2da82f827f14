<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.shapefit</groupId>
    <artifactId>shapefit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shapefit-models</artifactId>
  <name>ShapeFit ready-made models</name>
  <description>Paired comparisons, scaling, hidden Markov chains, tomography, and robust and censored regression.</description>

  <dependencies>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-isotonic</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
