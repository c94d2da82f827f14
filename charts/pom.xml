<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.shapefit</groupId>
    <artifactId>shapefit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shapefit-charts</artifactId>
  <name>ShapeFit charts</name>
  <description>Charts of fits, as JFreeChart objects and as PNG.</description>

  <dependencies>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-inference</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.xmlgraphics</groupId>
      <artifactId>batik-svggen</artifactId>
      <version>1.19</version>
    </dependency>
  </dependencies>
</project>
