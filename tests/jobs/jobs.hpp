// A small job for every function of gfelim.h that can fail. The tests of allocation and of threads
// run them all, so a new function needs only a job here.
#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdio>
#include <functional>
#include <string>
#include <vector>

#include "gfelim.h"

struct Failure {
    gfe_status status;
};

inline void ok(gfe_status status) {
    if (status != GFE_OK)
        throw Failure{status};
}

// An object of the library. It checks that a call sets its output, and to NULL if it fails.
template <class T, void (*release)(T *)> class Owned {
  public:
    Owned() = default;
    Owned(Owned &&other) noexcept : object_(other.object_) {
        other.object_ = nullptr;
    }
    ~Owned() {
        if (object_ == unset())
            ADD_FAILURE() << "a call left its output unset";
        else
            release(object_);
    }

    T **out() {
        object_ = unset();
        return &object_;
    }
    operator T *() const {
        return object_;
    }

  private:
    T *unset() {
        return reinterpret_cast<T *>(this);
    }
    T *object_ = nullptr;
};

using Field = Owned<gfe_field, gfe_field_free>;
using Matrix = Owned<gfe_matrix, gfe_matrix_free>;
using Ideal = Owned<gfe_ideal, gfe_ideal_free>;
using Module = Owned<gfe_module, gfe_module_free>;
using Complex = Owned<gfe_complex, gfe_complex_free>;

class File {
  public:
    explicit File(const std::string &text) : path_(testing::TempDir() + "gfelim-XXXXXX") {
        const int file = mkstemp(path_.data());
        EXPECT_EQ(write(file, text.data(), text.size()), static_cast<ssize_t>(text.size()));
        close(file);
    }
    ~File() {
        (void)std::remove(path_.c_str());
    }
    File(const File &) = delete;
    File &operator=(const File &) = delete;

    operator const char *() const {
        return path_.c_str();
    }

  private:
    std::string path_;
};

// A job makes its inputs, and then passes the calls under test to `attempt`, which may run them
// more than once. They put all that they find into `result`.
struct Trial {
    gfe_context *ctx;
    std::function<void(const std::function<void()> &)> attempt;
    std::string result;

    static bool sink(void *trial, const char *bytes, size_t size) {
        static_cast<Trial *>(trial)->result.append(bytes, size);
        return true;
    }

    Field field(const char *size) const {
        Field made;
        ok(gfe_field_parse(ctx, made.out(), size));
        return made;
    }
    Matrix matrix(const std::string &text, const char *size) const {
        const Field over = field(size);
        Matrix made;
        ok(gfe_matrix_parse(ctx, made.out(), "f", text.data(), text.size(), over));
        return made;
    }
    Ideal ideal(const std::string &text) const {
        Ideal made;
        ok(gfe_ideal_parse(ctx, made.out(), "f", text.data(), text.size(), nullptr));
        return made;
    }
    Module module(const std::string &text) const {
        Module made;
        ok(gfe_module_parse(ctx, made.out(), "f", text.data(), text.size(), nullptr));
        return made;
    }
    Complex complex(const std::string &text) const {
        Complex made;
        ok(gfe_complex_parse(ctx, made.out(), "f", text.data(), text.size()));
        return made;
    }

    // A member of one of the families of gfe_generate.
    std::string family(const std::vector<const char *> &words) const {
        Trial text{};
        ok(gfe_generate(ctx, sink, &text, words.data(), words.size()));
        return text.result;
    }

    void put(const std::string &text) {
        result += text + " ";
    }
    void put(uint64_t number) {
        put(std::to_string(number));
    }
    void put(const gfe_matrix *matrix) {
        ok(gfe_matrix_write(ctx, sink, this, matrix, GFE_FORMAT_TEXT));
    }
    void put(const gfe_ideal *ideal) {
        ok(gfe_ideal_write(ctx, sink, this, ideal, GFE_FORMAT_TEXT));
    }
    void put(const gfe_module *module) {
        ok(gfe_module_write(ctx, sink, this, module, GFE_FORMAT_TEXT));
    }

    // Attempts a call that makes one object: `function(ctx, &object, arguments...)`.
    template <class Object, class Function, class... Arguments>
    void make(Function function, const Arguments &...arguments) {
        attempt([&] {
            Object made;
            ok(function(ctx, made.out(), arguments...));
            put(made);
        });
    }
};

struct Job {
    std::string name;
    std::function<void(Trial &)> run;
    bool checks = false; // in a way of its own, if the context verifies
};

using Jobs = std::vector<Job>;

// The job with each of its results checked.
inline Job verified(const Job &job) {
    return {"verified " + job.name, [=](Trial &t) {
                gfe_context_set_verify(t.ctx, true);
                job.run(t);
            }};
}

void add_ideal_jobs(Jobs &jobs);
void add_matrix_jobs(Jobs &jobs);
void add_topology_jobs(Jobs &jobs);

inline Jobs all_jobs() {
    Jobs jobs;
    add_ideal_jobs(jobs);
    add_matrix_jobs(jobs);
    add_topology_jobs(jobs);
    for (size_t i = 0, count = jobs.size(); i < count; i++)
        if (jobs[i].checks)
            jobs.push_back(verified(jobs[i]));
    return jobs;
}

template <class Options> Options defaults() {
    Options options{};
    options.size = sizeof options;
    return options;
}

inline std::ostream &operator<<(std::ostream &out, const Job &job) {
    return out << job.name;
}
