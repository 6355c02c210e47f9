# Installing and releasing. docs/deployment.md describes the targets.

PACKAGE := shikaku-zk
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share/$(PACKAGE)
DOCDIR ?= $(PREFIX)/share/doc/$(PACKAGE)
MANDIR ?= $(PREFIX)/share/man
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions
DEB_MAINTAINER ?= The Shikaku ZK maintainers

PROGRAM_NAMES := $(notdir $(PROGRAMS))
TARBALL := $(BUILD)/$(PACKAGE)-$(VERSION).tar.gz

# These keep their places under DOCDIR, so that the links between them hold. The examples go by
# extension, which leaves out any keys and logs from trying them.
EXAMPLE_TYPES := md txt sh py lua cfg conf service
DOCUMENTS := $(wildcard README.md docs/*.* proto/*.proto tests/vectors/*.* \
	$(foreach type,$(EXAMPLE_TYPES),examples/*.$(type) examples/*/*.$(type)))

.PHONY: install uninstall dist deb

install: all ## Install under PREFIX (/usr/local)
	$(call say,INSTALL,"$(DESTDIR)$(PREFIX)") set -e; umask 022; \
	mkdir -p "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(DATADIR)" "$(DESTDIR)$(MANDIR)/man1" \
		"$(DESTDIR)$(COMPLETIONDIR)"; \
	install -m 755 $(PROGRAMS) "$(DESTDIR)$(BINDIR)"; \
	install -m 644 proto/shikaku.proto "$(DESTDIR)$(DATADIR)"; \
	for name in $(PROGRAM_NAMES); do \
		sh .packaging/man-page $(BUILD)/$$name "$(DOCDIR)" >"$(DESTDIR)$(MANDIR)/man1/$$name.1"; \
		install -m 644 .packaging/completion.bash "$(DESTDIR)$(COMPLETIONDIR)/$$name"; \
	done; \
	for file in $(DOCUMENTS); do \
		mkdir -p "$(DESTDIR)$(DOCDIR)/$$(dirname $$file)"; \
		if [ -x $$file ]; then mode=755; else mode=644; fi; \
		install -m $$mode $$file "$(DESTDIR)$(DOCDIR)/$$file"; \
	done

uninstall: ## Remove what `make install` put there
	$(call say,REMOVE,"$(DESTDIR)$(PREFIX)") set -e; \
	for name in $(PROGRAM_NAMES); do \
		rm -f "$(DESTDIR)$(BINDIR)/$$name" "$(DESTDIR)$(MANDIR)/man1/$$name.1" \
			"$(DESTDIR)$(COMPLETIONDIR)/$$name"; \
	done; \
	rm -f "$(DESTDIR)$(DATADIR)/shikaku.proto" $(DOCUMENTS:%="$(DESTDIR)$(DOCDIR)/%"); \
	for folder in "$(DESTDIR)$(DATADIR)" "$(DESTDIR)$(DOCDIR)"; do \
		[ ! -d "$$folder" ] || find "$$folder" -type d -empty -delete; \
	done

dist: ## Make a source tarball of the last commit
	@[ -e .git ] || { echo "make dist needs a git clone." >&2; exit 1; }
	@git diff --quiet HEAD || echo "Changes that are not committed are left out." >&2
	@mkdir -p $(BUILD)
	$(call say,TAR,$(TARBALL)) git -c tar.umask=022 archive --prefix=$(PACKAGE)-$(VERSION)/ \
		--output=$(TARBALL) HEAD

deb: all ## Make a Debian package (needs dpkg-dev)
	@command -v dpkg-shlibdeps >/dev/null || { echo "make deb needs dpkg-dev." >&2; exit 1; }
	@rm -rf $(BUILD)/deb
	@$(MAKE) install PREFIX=/usr DESTDIR=$(BUILD)/deb/root
	@sh .packaging/debian-package $(BUILD)/deb $(PACKAGE) $(VERSION) "$(DEB_MAINTAINER)"
