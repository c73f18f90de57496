;;; Works on the project in project.ts, through Emacs's own commands.  -*- lexical-binding: t -*-

(require 'eglot)
(advice-add 'y-or-n-p :override (lambda (_question) t))

(defun wait-for (what test)
  (let ((deadline (+ (float-time) 60)))
    (while (not (funcall test))
      (when (> (float-time) deadline) (error "Timed out waiting for %s" what))
      (accept-process-output nil 0.05)))
  (princ (concat what "\n")))

(defun has-error (line)
  (flymake-start)
  (seq-some (lambda (diagnostic)
              (and (eq (flymake-diagnostic-type diagnostic) 'eglot-error)
                   (= line (line-number-at-pos (flymake-diagnostic-beg diagnostic)))))
            (flymake-diagnostics)))

(defun go-after (text)
  (goto-char (point-min))
  (search-forward text))

(defun buffer-has (text)
  (string-match-p (regexp-quote text) (buffer-string)))

;; In batch mode no idle timer runs, so edits are sent by hand.
(defun send-edits ()
  (eglot--signal-textDocument/didChange))

(defun choose-action (title)
  (let ((last-nonmenu-event t)
        (completing-read-function
         (lambda (_prompt choices &rest _)
           (seq-find (lambda (each) (string-match-p (regexp-quote title) each)) (all-completions "" choices)))))
    (call-interactively #'eglot-code-actions)))

(defun file-has (name text)
  (and (get-buffer name) (with-current-buffer name (buffer-has text))))

(find-file "main.py")
(apply #'eglot (eglot--guess-contact))
(wait-for "error" (lambda () (has-error 6)))

(go-after "typo")
(replace-match "real")
(send-edits)
(wait-for "edit" (lambda () (and (has-error 7) (not (has-error 6)))))

(go-after "= ar")
(let (shown)
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
  (wait-for "hover" (lambda () (and shown (string-match-p "The room inside" shown)))))

(go-after "size.bit_")
(wait-for "completion" (lambda () (member "bit_length" (all-completions "bit_" (nth 2 (eglot-completion-at-point))))))

(unless (has-error 2) (error "The missing module is not reported"))
(write-region "" nil "later.py")
(wait-for "new module" (lambda () (not (has-error 2))))

(go-after "Frac")
(choose-action "from fractions import Fraction")
(wait-for "quick fix" (lambda () (buffer-has "from fractions import Fraction")))
(send-edits)

(go-after "= ar")
(eglot-rename "surface")
(wait-for "rename" (lambda () (and (buffer-has "= surface(2, 3)") (file-has "shapes.py" "def surface("))))
(send-edits)
(with-current-buffer "shapes.py" (eglot--maybe-activate-editing-mode) (send-edits))

(go-after "= sur")
(xref-find-definitions (xref-backend-identifier-at-point 'eglot))
(wait-for "definition" (lambda () (and (equal (buffer-name) "shapes.py") (looking-at "surface"))))

(go-after "(wi")
(choose-action "Move parameter \"width\" right")
(wait-for "change signature" (lambda () (and (file-has "shapes.py" "def surface(height: int, width: int)")
                                             (file-has "main.py" "= surface(3, 2)"))))
(send-edits)
(with-current-buffer "main.py" (send-edits))

(go-after "def sur")
(choose-action "Move \"surface\" to \"later\"")
(wait-for "move" (lambda () (and (file-has "later.py" "def surface(")
                                 (file-has "main.py" "from later import surface")
                                 (not (file-has "shapes.py" "surface")))))

(eglot-shutdown (eglot-current-server))
