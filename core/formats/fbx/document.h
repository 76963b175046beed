#pragma once

#include <deque>

#include "core/formats/exporters.h"
#include "core/formats/fbx/element.h"

namespace headlight::fbx {

/// An object's named values. Those that it lacks come from the template of its class.
class Properties {
 public:
  Properties() = default;
  explicit Properties(const Element& owner, const Properties* defaults = nullptr);

  bool hasOwn(std::string_view name) const { return own_.contains(name); }
  /// Gives nothing for a property that is missing or not finite. One number stands for three.
  std::optional<dvec3> vector(std::string_view name) const;
  dvec3 vector(std::string_view name, double fallback) const {
    return vector(name).value_or(dvec3(fallback));
  }
  double number(std::string_view name, double fallback) const { return vector(name, fallback).x; }
  std::string_view text(std::string_view name) const;
  const std::map<std::string_view, const Element*>& own() const { return own_; }

 private:
  const Element* find(std::string_view name) const;

  std::map<std::string_view, const Element*> own_;
  const Properties* defaults_ = nullptr;
};

struct Object {
  /// An object that is connected to this one, or to one of its properties.
  struct Link {
    const Object* object;
    std::string_view property;
  };

  const Element* element = nullptr;
  std::string_view name;
  /// The kind within its class, such as "Mesh", "Skin" or "LodGroup". The class is its element's name.
  std::string_view kind;
  Properties properties;
  /// The links are in the file's order, which gives materials their numbers.
  std::vector<Link> sources;
  bool hasParent = false;

  bool is(std::string_view className) const { return element != nullptr && element->name == className; }
  /// The sources of one class, and of one kind if that is given.
  std::vector<const Object*> all(std::string_view className, std::string_view ofKind = {}) const;
};

/// A file's objects, connected. FBX 6 names them where FBX 7 numbers them.
class Document {
 public:
  Document(Element root, const ModelSource& source);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  const ModelSource& source() const { return source_; }
  const Element& root() const { return root_; }
  const Exporter& exporter() const { return *exporter_; }
  const Properties& settings() const { return settings_; }
  const std::deque<Object>& objects() const { return objects_; }
  /// The scene's sources are the top nodes.
  const Object& scene() const { return scene_; }

 private:
  void connect(const Element& connection);

  const ModelSource& source_;
  Element root_;
  const Exporter* exporter_;
  Properties settings_;
  std::map<std::string_view, Properties> templates_;
  std::deque<Object> objects_;
  Object scene_;
  std::map<std::string, Object*> byId_;
};

}  // namespace headlight::fbx
